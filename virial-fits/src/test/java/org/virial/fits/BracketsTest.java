package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.virial.fits.Refusal.assertRefused;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.Caveat;
import org.virial.map.Boundary;
import org.virial.map.PixelBox;
import org.virial.map.Tracer;
import org.virial.unit.Unit;

/** What the brackets after a file's name choose. */
class BracketsTest {
    /** The map's middle lies 10 degrees along the first axis from the reference point. */
    private static final String CAR = "CTYPE1='RA---CAR';CTYPE2='DEC--CAR';CRPIX1=3621;";

    @TempDir
    Path folder;

    private FitsField read(String cards, String brackets) {
        RawFits.map(folder.resolve("column.fits"), cards + ";BUNIT='cm-2'", RawFits::hill);
        return RawFits.columnOnly(folder)
                .columnDensity(folder.resolve("column.fits" + brackets))
                .velocity(5, Unit.KM_PER_S)
                .dispersion(0.2, Unit.KM_PER_S, Tracer.NH3)
                .read();
    }

    private static VirialResult middleOf(FitsField field) {
        return VirialAnalysis.builder()
                .decomposer(Decomposer.clip())
                .build()
                .analyze(
                        field.observation(),
                        Boundary.where(field.observation().grid(), new PixelBox(18, 13, 5, 5), (x, y) -> true));
    }

    /** The old reading keeps the latitude along a row. In the standard's, sin(dec) = sin(25 deg) cos(10 deg). */
    @ParameterizedTest
    @CsvSource({
        "[car=old],,25",
        "[CAR = Old],LONPOLE=0,25",
        "[car=standard],,24.5948",
        "[car=standard],LATPOLE=90,24.5948"
    })
    void eitherReadingOfCarCanBeChosen(String brackets, String pole, double declination) {
        FitsField field = read(CAR + (pole == null ? "" : pole), brackets);
        VirialResult result = middleOf(field);

        assertThat(RawFits.rowOf(field, result).column("dec_deg").number(0).orElse(Double.NaN))
                .isCloseTo(declination, within(2e-4));
        assertThat(result.has(Caveat.Kind.AMBIGUOUS_HEADER)).isFalse();
    }

    @Test
    void aReadingOfCarThatCannotApplyIsRefused() {
        assertRefused(() -> read("", "[car=old]")).names("column.fits");
        assertRefused(() -> read(CAR + "CUNIT2='arcsec'", "[car=old]")).names("column.fits");
    }

    @ParameterizedTest
    @CsvSource({"[car=new]", "[0][1]", "[plane=1][plane=1]", "[1:5]"})
    void bracketsThatAreNotUnderstoodAreRefused(String brackets) {
        assertRefused(() -> read(CAR, brackets)).names("column.fits");
    }

    @ParameterizedTest
    @CsvSource({"SIGMA", "TAU", "eVELOCITY"})
    void aPlaneWhoseNameIsInDoubtIsRefused(String name) {
        RawFits.image(
                folder.resolve("fit.fits"),
                RawFits.SKY + ";PLANE0='SIGMA';PLANE1='SIGMA';PLANE2='eVELOCITY'",
                IntStream.range(0, 4 * RawFits.WIDTH * RawFits.HEIGHT)
                        .mapToDouble(i -> 0.2)
                        .toArray(),
                RawFits.WIDTH,
                RawFits.HEIGHT,
                4);
        assertRefused(() -> RawFits.field(folder)
                        .velocity(folder.resolve("fit.fits[plane=" + name + "]"))
                        .read())
                .names(name);
    }
}
