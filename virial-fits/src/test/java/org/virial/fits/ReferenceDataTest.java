package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.virial.fits.Refusal.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.Remedy;
import org.virial.fits.cube.CubeFile;
import org.virial.fits.cube.ThresholdMoments;
import org.virial.fits.grid.SkyBeam;
import org.virial.fits.image.Cards;
import org.virial.fits.image.FitsImage;
import org.virial.fits.sky.Vector;
import org.virial.fits.sky.Wcs;
import org.virial.map.Boundary;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.map.Tracer;
import org.virial.segment.Contour;
import org.virial.segment.Dendrogram;
import org.virial.segment.Structure;
import org.virial.unit.Constants;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** Public observations and format samples, against values that were computed without this library. */
class ReferenceDataTest {
    private static final VirialAnalysis CLIP =
            VirialAnalysis.builder().decomposer(Decomposer.clip()).build();

    private static FitsField.Builder field(
            String folder, double distance, String column, String velocity, String dispersion) {
        return FitsField.builder()
                .columnDensity(Samples.path(folder + column))
                .velocity(Samples.path(folder + velocity))
                .dispersion(Samples.path(folder + dispersion), Tracer.NH3)
                .distance(Length.parsecs(distance));
    }

    private static FitsField.Builder ophiuchus() {
        return field(
                        "L1688/L1688_",
                        137.3,
                        "NH2_regrid.fits",
                        "Vlsr_DR1_rebase3_flag.fits",
                        "Sigma_DR1_rebase3_flag.fits")
                .temperature(Samples.path("L1688/L1688_Tkin_DR1_rebase3_flag.fits"));
    }

    private static FitsField.Builder core() {
        return field("H-MM1/H-MM1_", 138.4, "NH2_6arcsec_aligned.fits", "NH3_Vlsr_snr5.fits", "NH3_sigma_v_snr5.fits")
                .temperature(Samples.path("H-MM1/H-MM1_NH3_Tkin_snr5.fits"));
    }

    private static FitsField form(Map<String, String> row) {
        return field("forms/", 140, row.get("column"), row.get("velocity"), row.get("dispersion"))
                .temperature(Samples.path("forms/" + row.get("temperature")))
                .read();
    }

    /** Checks every column that the row shares with the catalogue, and returns the largest relative difference. */
    private static double assertRow(
            Map<String, String> row, FitsField field, Boundary boundary, double tolerance, int pixelTolerance) {
        assertThat(boundary.pixels())
                .as("%s", row)
                .isCloseTo(Integer.parseInt(row.get("pixels")), within(pixelTolerance));
        List<TableColumn> shared =
                CatalogueTable.of(field, CLIP.analyzeAll(field.observation(), List.of(boundary))).columns().stream()
                        .filter(column -> column.type() == TableColumn.Type.NUMBER
                                && row.containsKey(column.name())
                                && !column.name().equals("distance_pc"))
                        .toList();
        assertThat(shared).hasSize(10);
        double worst = shared.stream()
                .mapToDouble(
                        column -> Math.abs((Double) column.values().get(0) / Samples.number(row, column.name()) - 1))
                .max()
                .orElseThrow();
        assertThat(worst).as("%s", row).isLessThan(tolerance);
        return worst;
    }

    @Test
    void theEighteenRealCloudsAgreeAndAbelRunsOnEach() throws IOException {
        Map<String, FitsField> fields = Map.of(
                "L1688",
                ophiuchus().noRepairs().read(),
                "H-MM1",
                core().unit(MapKind.COLUMN, Unit.H2_PER_CM2).noRepairs().read());
        List<Map<String, String>> rows = Samples.table("expected/clouds.csv");
        assertThat(rows).hasSize(18);
        double worst = 0;
        for (Map<String, String> row : rows) {
            FitsField field = fields.get(row.get("field"));
            String[] words = row.get("boundary").split(" ", -1);
            Boundary boundary = words[0].equals("--mask")
                    ? field.boundary(Samples.path("L1688/" + words[1]))
                    : Contour.at(Double.parseDouble(words[1]), Unit.H2_PER_CM2)
                            .around(
                                    field.observation(),
                                    new Pixel(Integer.parseInt(words[3]) - 1, Integer.parseInt(words[4]) - 1));
            worst = Math.max(worst, assertRow(row, field, boundary, 0.002, 0));
            for (String method : List.of("abel", "nonlocal")) {
                assertThat(CLIP.withDecomposer(Decomposer.named(method))
                                .analyze(field.observation(), boundary)
                                .mass())
                        .isStrictlyBetween(0.0, Samples.number(row, "mass_msun"));
            }
        }
        System.out.println("measured: clouds " + worst);
    }

    @ParameterizedTest
    @CsvSource({"144, 133, 3.09, 4.9, 5.0", "220, 149, 2.91, 4.0, 4.2", "162, 118, 0.67, 1.2, 1.3"})
    void theSubtractingMethodsMeetTheCrossCheck(int x, int y, double edge, double abel, double nonlocal) {
        Observation observation = ophiuchus().read().observation();
        Boundary boundary = Contour.at(2e22, Unit.H2_PER_CM2).around(observation, new Pixel(x - 1, y - 1));
        ToDoubleFunction<String> mass = method -> CLIP.withDecomposer(Decomposer.named(method))
                .analyze(observation, boundary)
                .mass();
        assertThat(mass.applyAsDouble("edge")).isCloseTo(edge, within(0.01));
        assertThat(mass.applyAsDouble("abel")).isCloseTo(abel, withinPercentage(10));
        assertThat(mass.applyAsDouble("nonlocal")).isCloseTo(nonlocal, withinPercentage(10));
    }

    @Test
    void mislabelledColumnsAreRefused() {
        // Built outside the assertion, which would take a skip for a wrong exception.
        FitsField.Builder core = core();
        assertRefused(core::read).offers(Remedy.COLUMN_UNIT).names("H-MM1_NH2", "MJy/sr");
        assertRefused(() -> ophiuchus()
                        .columnDensity(Samples.path("L1688/L1688_N_NH3_DR1_rebase3_flag.fits"))
                        .read())
                .offers(Remedy.COLUMN_UNIT)
                .names("L1688_N_NH3", "14.69");
    }

    @Test
    void everyFormGivesItsValues() throws IOException {
        List<Map<String, String>> rows = Samples.table("forms/expected.csv");
        assertThat(rows).hasSize(28);
        System.out.println("measured: forms "
                + rows.stream()
                        .mapToDouble(row -> {
                            FitsField field = form(row);
                            return assertRow(
                                    row,
                                    field,
                                    field.boundary(Samples.path("forms/" + row.get("mask"))),
                                    Samples.number(row, "tolerance"),
                                    0);
                        })
                        .max()
                        .orElseThrow());
    }

    @Test
    void everyRegionGivesItsValues() throws IOException {
        FitsField field = form(Samples.table("forms/expected.csv").get(0));
        List<Map<String, String>> rows = Samples.table("forms/expected-regions.csv");
        assertThat(rows).hasSize(5);
        System.out.println("measured: regions "
                + rows.stream()
                        .map(row -> assertRow(
                                row, field, field.boundary(Samples.path("forms/" + row.get("region"))), 0.01, 1))
                        .toList());
    }

    @Test
    void barnardFiveIsRegridded() {
        FitsField field = field("B5/", 300, "image_PerB5.fits", "B5_NH3_merged_Vlsr.fits", "B5_NH3_merged_sigma_v.fits")
                .temperature(10, Unit.KELVIN)
                .read();
        VirialResult result = CLIP.analyze(field.observation(), field.boundary(Samples.path("B5/Barnard5_whole.reg")));
        System.out.println("measured: B5 " + result + " " + result.kinetic());
        assertThat(result.boundary().pixels()).isEqualTo(218);
        assertThat(result.mass()).isCloseTo(17.90, withinPercentage(0.2));
        assertThat(result.gravitationalEnergy()).isCloseTo(-4.258, withinPercentage(0.2));
        assertThat(result.alpha2D()).isCloseTo(0.692, withinPercentage(3));
        assertThat(result.kinetic().lineCoverage()).isCloseTo(0.91, within(0.01));
    }

    @Test
    void pixelsFallWhereWcslibPutsThem() throws IOException {
        List<Map<String, String>> rows = Samples.table("expected/sky.csv");
        assertThat(rows).hasSize(48);
        double worst = 0;
        for (Map<String, String> row : rows) {
            Path file = Samples.path(row.get("file"));
            Cards cards = file.toString().endsWith(".hdr")
                    ? new Cards(Pattern.compile("(?<=\\G.{80})")
                            .splitAsStream(Files.readString(file))
                            .toList())
                    : FitsImage.open("sample", FitsSource.of(file)).cards();
            Wcs wcs = Wcs.of(cards, new PixelBox(0, 0, 100, 100)).orElseThrow();
            Vector expected = Vector.at(
                    Math.toRadians(Samples.number(row, "longitude_deg")),
                    Math.toRadians(Samples.number(row, "latitude_deg")));
            Vector miss = wcs.toSky(Samples.number(row, "x") - 1, Samples.number(row, "y") - 1)
                    .plus(-1, expected);
            worst = Math.max(worst, 3600 * Math.toDegrees(Math.sqrt(miss.dot(miss))));
            assertThat(worst).as("%s", row).isLessThan(0.01);
        }
        System.out.println("measured: sky " + worst);
    }

    @Test
    void momentsAreThoseOfSpectralCube() throws IOException {
        List<Map<String, String>> rows = Samples.table("expected/moments.csv");
        assertThat(rows).hasSize(15);
        for (Map<String, String> row : rows) {
            Path file = Samples.path(row.get("file"));
            FitsImage image = FitsImage.open("cube", FitsSource.of(file));
            CubeFile cube = new CubeFile(image, SpectralCube.of(FitsSource.of(file)));
            ThresholdMoments moments =
                    new ThresholdMoments(cube, cube.allChannels(), Samples.number(row, "threshold"), channel -> 1);
            int pixel = image.box().index(Integer.parseInt(row.get("x")) - 1, Integer.parseInt(row.get("y")) - 1);
            // spectral-cube stays in the observed frame, and the one fast cube has an axis of frequency.
            double centre = Samples.number(row, "centroid_kms");
            double stretch = centre < 300 ? 1 : 1 / (1 - centre / Constants.SPEED_OF_LIGHT);
            assertThat(moments.integral[pixel])
                    .as("%s", row)
                    .isCloseTo(stretch * stretch * Samples.number(row, "integral_times_kms"), withinPercentage(0.01));
            assertThat(moments.centroid[pixel])
                    .as("%s", row)
                    .isCloseTo(Samples.number(row, "centroid_kms"), within(1e-4));
            assertThat(moments.dispersion[pixel])
                    .as("%s", row)
                    .isCloseTo(stretch * Samples.number(row, "dispersion_kms"), withinPercentage(0.01));
        }
        assertThat(SkyBeam.of(FitsImage.open("cube", FitsSource.of(Samples.path("cubes/small_perplanebeam.fits"))))
                                .orElseThrow()
                                .major()
                                .inDegrees()
                        * 3600)
                .isBetween(1.0, 10.0);
    }

    @Test
    void theDendrogramIsAstrodendros() throws IOException {
        List<Structure> found = Dendrogram.above(4e21, Unit.H2_PER_CM2)
                .withMinDelta(1e21)
                .withMinPixels(18)
                .structures(ophiuchus().read().observation().column());
        List<String> expected = Files.readAllLines(Samples.path("expected/dendrogram.csv"));
        assertThat(found.stream()
                        .map(own -> (own.isLeaf() ? "leaf," : "branch,")
                                + (own.peak().x() + 1) + "," + (own.peak().y() + 1) + ","
                                + own.boundary().pixels()))
                .containsExactlyInAnyOrderElementsOf(expected.subList(1, expected.size()));
    }

    @Test
    void ds9sOwnSamplesGiveTheSamePixelsInEveryFrame(@TempDir Path folder) {
        String sky =
                "CTYPE1='RA---TAN';CTYPE2='DEC--TAN';CRVAL1=202.483;CRVAL2=47.202;CRPIX1=200;CRPIX2=200;CDELT1=-6e-5;CDELT2=6e-5;EQUINOX=2000";
        BiFunction<String, Double, Path> flat = (unit, value) -> RawFits.image(
                folder.resolve(value + ".fits"),
                sky + ";BUNIT='" + unit + "'",
                RawFits.values(400, 400, (x, y) -> value),
                400,
                400);
        FitsField field = RawFits.columnOnly(folder)
                .columnDensity(flat.apply("cm-2", 1e22))
                .velocity(flat.apply("km/s", 5.0))
                .dispersion(flat.apply("km/s", 0.2), Tracer.NH3)
                .read();
        List<Boundary> reference = RawFits.boundaries(field.regions(Samples.path("regions/ds9.fk5.reg")));
        assertThat(reference)
                .extracting(Boundary::name)
                .containsExactly("Circle", "Polygon", "Annulus", "Ellipse Annulus", "Box Annulus");
        for (String other : List.of("fk5.hms", "galactic", "icrs.oneline")) {
            List<Boundary> boundaries =
                    RawFits.boundaries(field.regions(Samples.path("regions/ds9." + other + ".reg")));
            for (int i = 0; i < reference.size(); i++) {
                assertThat(boundaries.get(i).union(reference.get(i)).pixels())
                        .as("%s %d", other, i)
                        .isCloseTo(reference.get(i).pixels(), withinPercentage(3));
            }
        }
        assertThat(field.regions(Samples.path("regions/ds9.image.reg")).notes()).hasSize(9);
    }
}
