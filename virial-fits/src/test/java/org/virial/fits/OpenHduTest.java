package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.Fits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Images that the caller has open in nom-tam-fits. */
class OpenHduTest {
    private static final double[] HILL = RawFits.values(RawFits.WIDTH, RawFits.HEIGHT, RawFits::hill);

    @TempDir
    Path folder;

    /** An empty primary with some cards, and the column as its extension. */
    private Path split(String primary, String extension) {
        return RawFits.write(
                folder.resolve("split.fits"),
                RawFits.header("SIMPLE=T;BITPIX=8;NAXIS=0;EXTEND=T;" + primary),
                RawFits.unit(
                        "XTENSION='IMAGE'",
                        -64,
                        new int[] {RawFits.WIDTH, RawFits.HEIGHT},
                        "PCOUNT=0;GCOUNT=1;BUNIT='cm-2';" + extension,
                        HILL));
    }

    private double[] columnOf(FitsSource source) {
        return RawFits.field(folder)
                .columnDensity(source)
                .read()
                .observation()
                .column()
                .toArray();
    }

    @Test
    void itsOwnerCanStillRewriteIt() throws IOException {
        Path file = split("", RawFits.SKY + ";OBJECT='before'");
        try (Fits fits = new Fits(file.toFile())) {
            BasicHDU<?> hdu = fits.getHDU(1);
            long offset = hdu.getFileOffset();
            FitsSource source = FitsSource.of(hdu, "copy");
            assertThat(hdu.getFileOffset()).isEqualTo(offset);
            hdu.addValue("OBJECT", "after", null);
            hdu.rewrite();
            assertThat(columnOf(source)).isEqualTo(HILL);
        }
        assertThat(file).content(StandardCharsets.ISO_8859_1).contains("'after");
    }

    @Test
    void anExtensionInheritsTheCoordinatesOfItsPrimary() throws IOException {
        try (Fits fits = new Fits(split(RawFits.SKY, "INHERIT=T").toFile())) {
            assertThat(columnOf(FitsSource.of(fits.getHDU(1), fits.getPrimaryHeader(), "copy")))
                    .isEqualTo(HILL);
        }
    }

    @Test
    void sourcesAreEqualByTheirFileOrTheirBytes() {
        FitsSource bytes = FitsSource.of(new byte[] {1}, "a");
        assertThat(bytes)
                .isEqualTo(FitsSource.of(new byte[] {1}, "b"))
                .hasSameHashCodeAs(FitsSource.of(new byte[] {1}, "b"))
                .isNotEqualTo(FitsSource.of(new byte[] {2}, "a"))
                .isNotEqualTo(FitsSource.of(Path.of("a")));
        assertThat(FitsSource.of(Path.of("a")))
                .isEqualTo(FitsSource.of(Path.of("b/../a")))
                .hasSameHashCodeAs(FitsSource.of(Path.of("./a")))
                .isNotEqualTo(FitsSource.of(Path.of("b")));
        assertThat(bytes.bytes().orElseThrow().isReadOnly()).isTrue();
    }
}
