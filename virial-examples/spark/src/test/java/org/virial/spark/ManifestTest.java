package org.virial.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.virial.diagnostic.VirialException;

class ManifestTest {
    @TempDir
    Path folder;

    private List<FieldJob> read(String text, String encoding) throws IOException {
        return Manifest.read(
                new Location(Files.writeString(folder.resolve("m.csv"), text, Charset.forName(encoding))
                        .toString()),
                new Configuration());
    }

    static Stream<Arguments> spellings() {
        return Stream.of(
                Arguments.of(
                        "name,column,distance,min_value,min_pixels,temperature\nCœur,maps/n.fits,137.3pc,4.00E+21,18,10.5",
                        "UTF-8"),
                Arguments.of(
                        "\ufeffsep=;\r\nName;Column;Distance (pc);Min value;MIN-PIXELS;Temperature;;Notes\r\n;;;\r\nCœur;maps\\n.fits;137,3;4,00E+21;18,00;10,5;;\"a;b\"\r\n",
                        "UTF-16LE"),
                Arguments.of(
                        "My fields\t\t\r\r\"name\"\tcolumn\tdistance\tmin_value\tmin_pixels\ttemperature\r Cœur \tmaps/n.fits\t137.3pc\u00a0\t4.00E+21\t18.0\t10.5\r\r",
                        "windows-1252"));
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void everySpreadsheetGivesTheSameField(String text, String encoding) throws IOException {
        assertThat(read(text, encoding))
                .containsExactly(new FieldJob(
                        "Cœur",
                        Map.of(
                                "--column",
                                folder + "/maps/n.fits",
                                "--distance",
                                "137.3pc",
                                "--min-value",
                                "4.00E+21",
                                "--min-pixels",
                                "18",
                                "--temperature",
                                "10.5"),
                        ""));
    }

    @Test
    void spacesMayGroupThousands() throws IOException {
        assertThat(read("column;distance_pc\nn.fits;1\u00a0400,5", "UTF-8")
                        .get(0)
                        .options())
                .containsEntry("--distance", "1400.5pc");
    }

    @Test
    void aDoubtfulRowBecomesAnError() throws IOException {
        assertThat(read("column,distance\nn.fits,\"1,400pc\"\nn.fits,137,3pc", "UTF-8"))
                .extracting(FieldJob::problem)
                .satisfiesExactly(
                        first -> assertThat(first).contains("Row 2", "1,400pc"),
                        second -> assertThat(second).contains("Row 3"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "column,metod~a,b | metod",
                "column,beam,details~a,1,true | details",
                "column,beam,figure_units~a,1,cm | figure_units",
                "column,beam,threads~a,1,2 | threads",
                "column,beam,Beam~a | Beam",
                "column,beam | m.csv",
                "a,b~1,2 | m.csv",
                "column,beam~\"a | m.csv"
            })
    void aManifestThatCannotBeTrustedIsRefused(String text, String named) {
        assertThatThrownBy(() -> read(text.replace('~', '\n'), "UTF-8"))
                .isInstanceOf(VirialException.class)
                .hasMessageContainingAll("m.csv", named);
    }

    @Test
    void aCubeStandsInForTheColumn() throws IOException {
        assertThat(read("name;cube;cube unit;alpha_CO\nM33;co.fits;K;4,35", "UTF-8"))
                .containsExactly(new FieldJob(
                        "M33", Map.of("--cube", folder + "/co.fits", "--cube-unit", "K", "--alpha-co", "4.35"), ""));
    }

    @ParameterizedTest
    @CsvSource({
        "/a/m.csv, hdfs://host:9000/b/n.fits, hdfs://host:9000/b/n.fits",
        "s3a://bucket/a/m.csv, maps/n 1.fits[SCI], s3a://bucket/a/maps/n%201.fits[SCI]",
        "s3a://bucket/a/m.csv, ../n.fits, s3a://bucket/n.fits",
        "s3a://bucket/a/m.csv, /shared/n.fits, /shared/n.fits"
    })
    void aCellIsAUriOrRelativeToTheManifest(String manifest, String cell, String expected) {
        assertThat(new Location(manifest).resolve(cell).text()).isEqualTo(expected);
    }

    @Test
    void aFileUriIsDecodedAndNotCopied() throws IOException {
        assertThat(new Location("file:///a%20b/n.fits[2]").fetch(new Configuration(), folder))
                .isEqualTo(Path.of("/a b/n.fits[2]"));
    }
}
