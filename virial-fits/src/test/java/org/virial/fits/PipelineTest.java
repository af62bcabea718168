package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.virial.fits.Refusal.assertRefused;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import nom.tam.fits.Fits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.diagnostic.VirialException;
import org.virial.estimator.MeasuredCloud;
import org.virial.map.Boundary;
import org.virial.map.MapKind;
import org.virial.map.Shape;
import org.virial.map.Tracer;
import org.virial.segment.Contour;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** What a pipeline needs: data from anywhere, fields that keep their identity, and failures of distinct kinds. */
class PipelineTest {
    private static final Contour CONTOUR = Contour.at(1e22, Unit.H2_PER_CM2);

    @TempDir
    Path folder;

    private Study study(FitsField.Builder field) {
        return Study.builder(field.read()).contour(CONTOUR).run();
    }

    private static VirialResult only(Study study) {
        return study.catalogue().results().get(0);
    }

    private static double number(CatalogueTable table, String column, int row) {
        return table.column(column).number(row).orElseThrow();
    }

    @Test
    void everySourceGivesWhatItsFileDoes() throws IOException {
        Path file = RawFits.map(folder.resolve("beam.fits"), "BUNIT='cm-2';BMAJ=0.005;BMIN=0.005", RawFits::hill);
        byte[] bytes = Files.readAllBytes(file);
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        CatalogueTable expected =
                study(RawFits.field(folder).columnDensity(file)).table();
        try (FileSystem zip = FileSystems.newFileSystem(folder.resolve("a.zip"), Map.of("create", "true"));
                Fits open = new Fits(new ByteArrayInputStream(bytes))) {
            assertThat(List.of(
                            FitsSource.of(bytes, "a"),
                            FitsSource.of(packed.toByteArray(), "b"),
                            FitsSource.of(new ByteArrayInputStream(bytes), "c"),
                            FitsSource.of(open.readHDU(), "d"),
                            FitsSource.of(Files.write(zip.getPath("e.fits"), bytes)),
                            FitsSource.of(Files.write(zip.getPath("f.fits.gz"), packed.toByteArray()))))
                    .allSatisfy(source -> assertThat(study(RawFits.field(folder).columnDensity(source))
                                    .table()
                                    .columns())
                            .isEqualTo(expected.columns()));
        }
        assertThat(number(expected, "dec_deg", 0)).isCloseTo(25, within(1e-6));
        assertThat(expected.find("alpha_2d_beam_corrected")).isPresent();
    }

    @Test
    void fieldsThatShareAFileNameStayApart() {
        List<Study> staged = IntStream.rangeClosed(1, 3)
                .mapToObj(i -> Study.builder(RawFits.field(folder)
                                .columnDensity(RawFits.map(
                                        folder.resolve("staged.fits"),
                                        "BUNIT='cm-2'",
                                        (x, y) -> i * RawFits.hill(x, y)))
                                .distance(Length.parsecs(100 * i))
                                .read())
                        .contour(Contour.at(i * 1e22, Unit.H2_PER_CM2))
                        .run())
                .toList();
        CatalogueTable joined =
                CatalogueTable.join(staged.stream().map(Study::table).toList());
        assertThat(joined.ensemble()).containsEntry("ensemble_members", 3);
        assertThat((Double) joined.ensemble().get("alpha_tot"))
                .isCloseTo(
                        -2
                                * staged.stream()
                                        .mapToDouble(
                                                study -> only(study).kinetic().total())
                                        .sum()
                                / staged.stream()
                                        .mapToDouble(study -> only(study).gravitationalEnergy())
                                        .sum(),
                        withinPercentage(1e-9));
        assertThat(joined.column("field").values()).containsExactly("field 1", "field 2", "field 3");
        assertThat(joined.column("distance_pc").values()).containsExactly(100.0, 200.0, 300.0);
        assertThat(joined.filter(row -> row > 0).ensemble()).containsEntry("ensemble_members", 2);

        assertRefused(
                () -> CatalogueTable.of(staged.get(0).field(), staged.get(1).catalogue()));
    }

    @Test
    void aJoinKeepsEveryColumnAndRefusesTwoMeaningsOfOne() {
        CatalogueTable plain = study(RawFits.field(folder)).table().withField("plain");
        CatalogueTable magnetic = study(RawFits.field(folder).magneticField(20, Unit.MICROGAUSS))
                .table()
                .withField("magnetic");
        CatalogueTable joined = CatalogueTable.join(List.of(plain, magnetic, plain.filter(row -> false)));
        Function<String, CatalogueTable> withUnit = unit -> CatalogueTable.of(
                List.of(new TableColumn("size", unit, TableColumn.Type.NUMBER, List.of(1.0))), Map.of(), Map.of());
        assertThat(joined.column("mass_to_flux").values())
                .containsExactly(null, number(magnetic, "critical_field_ug", 0) / 20);
        assertThat(joined.settings()).containsKeys("method", "magnetic field of magnetic");
        assertThat(CatalogueTable.join(List.of(plain, withUnit.apply("pc"))).catalogue())
                .isEmpty();
        assertRefused(() -> CatalogueTable.join(List.of(withUnit.apply("pc"), withUnit.apply("km"))))
                .names("size");
        assertRefused(() -> withUnit.apply("pc").withLevels(List.of(1.0)));
        assertRefused(() -> plain.column("colour")).names("colour");
        assertRefused(() -> CatalogueTable.of(List.of(plain.column("name"), plain.column("name")), Map.of(), Map.of()))
                .names("name");
    }

    @Test
    void aRowsOwnPressureAndFieldComeBeforeThoseOfTheMaps() {
        CloudList.Row row =
                CloudList.Row.of("a", CloudList.Ellipse.circle(SkyPoint.icrs(70, 25), Angle.arcseconds(65)));
        FitsField field = RawFits.field(folder)
                .pressure(RawFits.map(folder.resolve("p.fits"), "BUNIT='K cm-3'", (x, y) -> x < 5 ? 1e5 : 1e6))
                .magneticField(RawFits.map(folder.resolve("b.fits"), "BUNIT='mG'", (x, y) -> 0.05))
                .read();
        CatalogueTable table = Study.builder(field)
                .clouds(CloudList.of(List.of(
                        row,
                        row.with(MapKind.PRESSURE, 3e5, Unit.K_PER_CM3)
                                .with(MapKind.MAGNETIC_FIELD, 10, Unit.MICROGAUSS))))
                .run()
                .table();
        assertThat(number(table, "surface_pressure_k_cm3", 0)).isCloseTo(1e6, withinPercentage(1e-6));
        assertThat(number(table, "surface_pressure_k_cm3", 1)).isCloseTo(3e5, withinPercentage(1e-6));
        assertThat(number(table, "mass_to_flux", 1) / number(table, "mass_to_flux", 0))
                .isCloseTo(5, withinPercentage(1e-6));
        // The velocity rises with x, which is to the west.
        assertThat(Math.IEEEremainder(number(table, "gradient_angle_deg", 0), 360))
                .isCloseTo(-90, within(0.01));
        assertRefused(() -> row.with(MapKind.MAGNETIC_FIELD, -1, Unit.MICROGAUSS))
                .names("-1");
        assertRefused(() -> row.with(MapKind.VELOCITY, 1, Unit.KM_PER_S)).names("velocity");
    }

    @Test
    void failuresAreOfDistinctKinds() {
        Function<Runnable, VirialException.Kind> kind =
                call -> org.assertj.core.api.Assertions.catchThrowableOfType(VirialException.class, call::run)
                        .kind();
        FitsField dark = RawFits.field(folder)
                .velocity(RawFits.map(folder.resolve("dark.fits"), "BUNIT='km/s'", (x, y) -> x < 4 ? 5 : Double.NaN))
                .read();
        assertThat(Stream.<Runnable>of(
                                () -> RawFits.field(folder)
                                        .columnDensity(folder.resolve("none.fits"))
                                        .read(),
                                () -> RawFits.field(folder)
                                        .columnDensity(FitsSource.of(new byte[3000], "zeros"))
                                        .read(),
                                () -> Study.builder(dark).run(),
                                () -> VirialAnalysis.builder()
                                        .build()
                                        .analyze(
                                                dark.observation(),
                                                Boundary.of(dark.observation().grid(), Shape.circle(20, 15, 6))))
                        .map(kind))
                .containsExactly(
                        VirialException.Kind.UNREADABLE_FILE,
                        VirialException.Kind.UNREADABLE_FILE,
                        VirialException.Kind.INVALID_REQUEST,
                        VirialException.Kind.UNMEASURABLE_CLOUD);
    }

    @Test
    void theLabelsOfAMaskComeApartIntoPieces() {
        Path mask = RawFits.map(
                folder.resolve("m.fits"), "", (x, y) -> x != 20 && Math.hypot(x - 20, y - 15) < 1.9 ? 1 : 0);
        Study.Builder study = Study.builder(RawFits.field(folder).read()).mask(mask);
        assertThat(study.run().notes()).singleElement().asString().contains("2 separate pieces");
        assertThat(study.separatePieces().run().catalogue().rows())
                .extracting(row -> row.boundary().orElseThrow().pixels())
                .containsExactly(3, 3);
    }

    /** Two lines, at 3 and 6 km/s, in channels of 0.1 km/s from zero. At 110 GHz, 1 km/s is 0.36692 MHz. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "[4.5km/s, 8km/s] | 6",
                "[4500m/s, 1000m/s], veltype=RADIO, frame=LSRK | 3",
                "[45chan, 80chan] | 6",
                "[109.99963GHz, 109.99835GHz] | 3",
                "[4.5km/s, 8km/s], veltype=OPTICAL, restfreq=110GHz | 6",
                "[4km/s] | NaN",
                "[4.5km/s, 8km/s], frame=BARY | NaN",
                "[4K, 8K] | NaN"
            })
    void aCasaRangeChoosesTheLine(String range, double velocity) throws IOException {
        double[] values = IntStream.range(0, 90)
                .boxed()
                .flatMapToDouble(channel -> Arrays.stream(RawFits.values(
                        RawFits.WIDTH,
                        RawFits.HEIGHT,
                        (x, y) -> 1e-22
                                * RawFits.hill(x, y)
                                * (Math.exp(-Math.pow(channel - 30, 2) / 12)
                                        + Math.exp(-Math.pow(channel - 60, 2) / 12)))))
                .toArray();
        Path cube = RawFits.image(
                folder.resolve("c.fits"),
                RawFits.SKY
                        + ";BUNIT='K';CTYPE3='VRAD';CUNIT3='km/s';CRVAL3=0;CRPIX3=1;CDELT3=0.1;RESTFRQ=110E9;SPECSYS='LSRK'",
                values,
                RawFits.WIDTH,
                RawFits.HEIGHT,
                90);
        Path regions = Files.writeString(
                folder.resolve("r.crtf"), "#CRTFv0\ncircle[[70deg, 25deg], 60arcsec], range=" + range);
        Catalogue.Row row = Study.builder(RawFits.columnOnly(folder)
                        .cube(SpectralCube.of(cube), Tracer.CO_13)
                        .read())
                .regions(regions)
                .run()
                .catalogue()
                .rows()
                .get(0);
        assertThat(row.result().map(result -> Math.rint(1000 * result.kinetic().velocity()) / 1000))
                .as(row.toString())
                .isEqualTo(Optional.of(velocity).filter(Double::isFinite));
    }

    @Test
    void oneFieldIsOneHoweverItIsPackedAndJoinsKeepTheirNames() {
        CatalogueTable plain = study(RawFits.field(folder)).table();
        CatalogueTable annotated = study(RawFits.field(folder)
                        .columnDensity(RawFits.map(
                                folder.resolve("again.fits"), "BUNIT='cm-2';HISTORY=copied", RawFits::hill)))
                .table();
        assertThat(CatalogueTable.join(List.of(plain, annotated)).ensemble()).containsEntry("ensemble_members", 1);
        assertThat(CatalogueTable.join(List.of(CatalogueTable.join(List.of(plain, plain)), plain))
                        .column("field")
                        .values())
                .containsExactly("field 1", "field 2", "field 3");
        assertThat(CatalogueTable.join(Stream.of("solMass km2 s-2", "km2 solMass / s2")
                                .map(unit -> CatalogueTable.of(
                                        List.of(new TableColumn("energy", unit, TableColumn.Type.NUMBER, List.of(1.0))),
                                        Map.of(),
                                        Map.of()))
                                .toList())
                        .rows())
                .isEqualTo(2);
        assertRefused(() -> Study.builder(RawFits.field(folder).read())
                        .analysis(VirialAnalysis.builder()
                                .term("mass_msun", "", MeasuredCloud::mass)
                                .build()))
                .names("mass_msun");
    }
}
