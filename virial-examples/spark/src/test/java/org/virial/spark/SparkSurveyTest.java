package org.virial.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virial.cli.Main;
import org.virial.diagnostic.VirialException;
import org.virial.fits.FitsWriter;
import org.virial.fits.OutputFolder;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.unit.Length;
import org.virial.unit.Unit;

class SparkSurveyTest {
    @TempDir
    Path folder;

    private void writeField() throws IOException {
        Files.writeString(folder.resolve("stars.csv"), "x_cen,y_cen,mass_msun\n31,39,0.5\n");
        Grid grid = Grid.of(90, 70, Length.parsecs(0.01));
        FitsWriter writer = FitsWriter.of(grid, Length.parsecs(140), 70, 25);
        OutputFolder output = OutputFolder.of(folder);
        output.write(
                "n.fits",
                writer.map(Map2D.generate(
                        grid,
                        Unit.H2_PER_CM2,
                        (x, y) -> 1e21 * (8 + 0.02 * x + 4 * Math.sin(x / 4.0) * Math.sin(y / 5.0)))));
        output.write(
                "v.fits",
                writer.map(Map2D.generate(grid, Unit.KM_PER_S, (x, y) -> x > 75 ? Double.NaN : 5 + 0.01 * y)));
        output.write("s.fits", writer.map(Map2D.constant(grid, Unit.KM_PER_S, 0.2)));
    }

    private List<CSVRecord> commandRows() throws IOException {
        StringWriter out = new StringWriter();
        String line =
                "survey --column @n.fits --velocity @v.fits --dispersion @s.fits --temperature 10K --tracer NH3 --distance 140pc"
                        + " --min-value 9e21 --min-delta 1e21 --min-pixels 18 --stars @stars.csv --format csv";
        String[] args = Arrays.stream(line.split(" ", -1))
                .map(word -> word.replace("@", folder + "/"))
                .toArray(String[]::new);
        assertThat(Main.run(new PrintWriter(out), new PrintWriter(new StringWriter()), args))
                .isZero();
        return CSVParser.parse(
                        out.toString(), CSVFormat.DEFAULT.builder().setHeader().get())
                .getRecords();
    }

    @Test
    void sparksRowsAreTheCommandsAndABadFieldIsOneRow() throws IOException {
        writeField();
        Path manifest = Files.writeString(folder.resolve("fields.csv"), """
                name,column,velocity,dispersion,temperature,tracer,distance,min_value,min_delta,min_pixels,stars
                lost,none.fits,v.fits,s.fits,10K,NH3,140pc,9e21,1e21,18
                good,n.fits,v.fits,s.fits,10K,NH3,140pc,9e21,1e21,18,stars.csv
                short,n.fits,v.fits,s.fits,10K,NH3
                """);
        String output = folder.resolve("all.parquet").toString();
        List<Row> rows;
        try (SparkSession spark = SparkSurvey.session()) {
            assertThat(SparkSurvey.run(
                            spark, Manifest.read(new Location(manifest.toString()), new Configuration()), output))
                    .hasSize(2);
            rows = spark.read().parquet(output).collectAsList();
        }
        List<CSVRecord> expected = commandRows();
        assertThat(rows).hasSize(expected.size() + 2).hasSizeGreaterThan(10);
        assertThat(expected)
                .filteredOn(row -> row.get("stellar_mass_msun").equals("0.5"))
                .hasSize(1);
        assertThat(rows.get(0).<String>getAs("error")).contains("none.fits");
        assertThat(rows.get(rows.size() - 1).<String>getAs("error")).contains("--distance");
        for (int i = 0; i < expected.size(); i++) {
            Row row = rows.get(i + 1);
            expected.get(i)
                    .toMap()
                    .forEach((name, text) -> assertThat(Objects.toString(row.getAs(name), ""))
                            .as(name)
                            .isEqualTo(text));
        }
    }

    /** The local files under another scheme. A file beside which a marker lies fails to open: once, or for ever. */
    public static class FlakyFileSystem extends RawLocalFileSystem {
        @Override
        public URI getUri() {
            return URI.create("flaky:///");
        }

        @Override
        public FSDataInputStream open(org.apache.hadoop.fs.Path file, int bufferSize) throws IOException {
            String name = file.toUri().getPath();
            if (Files.deleteIfExists(Path.of(name + ".once")) || Files.exists(Path.of(name + ".always"))) {
                throw new IOException("the connection was reset");
            }
            return super.open(file, bufferSize);
        }
    }

    @Test
    void aClusterReadsAndWritesThroughHadoopAndRetriesAnErrorThatPasses() throws IOException {
        writeField();
        Files.createFile(folder.resolve("n.fits.once"));
        Files.copy(folder.resolve("n.fits"), folder.resolve("far.fits"));
        Files.createFile(folder.resolve("far.fits.always"));
        Files.writeString(folder.resolve("fields.csv"), """
                name,column,velocity,dispersion,temperature,tracer,distance,min_value,min_delta,min_pixels
                good,n.fits[0],%s,s.fits,10K,NH3,140pc,9e21,1e21,18
                far,far.fits,v.fits,s.fits,10K,NH3,140pc,9e21,1e21,18
                """.formatted(
                        folder.resolve("v.fits").toUri()));
        Files.createDirectories(Path.of(System.getenv("SPARK_HOME"), "jars"));
        SparkConf conf = new SparkConf()
                .setAppName("test")
                .setMaster("local-cluster[1,1,1024]")
                .set("spark.ui.enabled", "false")
                .set("spark.driver.host", "127.0.0.1")
                .set("spark.executor.extraClassPath", System.getProperty("java.class.path"))
                .set("spark.hadoop.fs.flaky.impl", FlakyFileSystem.class.getName());
        String output = "flaky://" + folder + "/all.parquet";
        try (SparkSession spark = SparkSession.builder().config(conf).getOrCreate()) {
            List<FieldJob> jobs = Manifest.read(
                    new Location("flaky://" + folder + "/fields.csv"),
                    spark.sparkContext().hadoopConfiguration());

            assertThat(SparkSurvey.run(spark, jobs, output))
                    .singleElement()
                    .asString()
                    .contains("far: ", "flaky:", "the connection was reset");

            Dataset<Row> written = spark.read().parquet(output);
            assertThat(folder.resolve("n.fits.once")).doesNotExist();
            assertThat(written.where("field = 'good'").count())
                    .isEqualTo(commandRows().size());
            assertThat(written.schema().apply("radius_pc").metadata().getString("unit"))
                    .isEqualTo("pc");
            assertThatThrownBy(() -> SparkSurvey.run(spark, jobs, output))
                    .isInstanceOf(VirialException.class)
                    .hasMessageContaining(output);
        }
    }
}
