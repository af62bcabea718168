package org.virial.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.virial.report.Refusal.assertRefused;

import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virial.analysis.Catalogue;
import org.virial.analysis.ContourProfile;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.Remedy;
import org.virial.fits.Angle;
import org.virial.fits.CatalogueTable;
import org.virial.fits.FitsField;
import org.virial.fits.FitsWriter;
import org.virial.fits.OutputFolder;
import org.virial.fits.Study;
import org.virial.fits.TableColumn;
import org.virial.map.Beam;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.Pixel;
import org.virial.map.Shape;
import org.virial.map.Spectra;
import org.virial.map.Tracer;
import org.virial.segment.Dendrogram;
import org.virial.uncertainty.CatalogueErrors;
import org.virial.uncertainty.ErrorBudget;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;

class ReportTest {
    private static final Grid GRID = Grid.of(120, 90, Length.parsecs(0.01));

    /** Twenty cores in five columns, of which the last has no line data. */
    private static final Map2D COLUMN = Map2D.generate(
            GRID,
            Unit.MSUN_PER_PC2,
            (x, y) -> 5 + (300 + 8.0 * x + y) / (1 + (Math.pow(x % 24 - 12, 2) + Math.pow(y % 22 - 11, 2)) / 12));

    private static final Map2D VELOCITY = Map2D.generate(GRID, Unit.KM_PER_S, (x, y) -> x < 96 ? 5 : Double.NaN);
    private static final Map2D WIDTH = Map2D.constant(GRID, Unit.KM_PER_S, 0.15);
    private static final VirialAnalysis ANALYSIS = VirialAnalysis.builder().build();
    private static final Dendrogram TREE =
            Dendrogram.above(100, Unit.MSUN_PER_PC2).withMinDelta(50).withMinPixels(9);
    private static final String NAME = "[ρ] <A&B> \"50%\" \\x_{1}~^$#|−\t--";

    @TempDir
    Path folder;

    private static ObservedMaps.Builder arrays() {
        return Observation.builder()
                .columnDensity(COLUMN)
                .velocity(VELOCITY)
                .dispersion(WIDTH, Tracer.NH3)
                .temperature(10, Unit.KELVIN);
    }

    private FitsField field() {
        FitsWriter writer = FitsWriter.of(GRID, Length.parsecs(140), 70, -25);
        OutputFolder inputs = OutputFolder.of(folder.resolve("in")).withOverwrite(true);
        return FitsField.builder()
                .columnDensity(inputs.write("n.fits", writer.map(COLUMN)))
                .velocity(inputs.write("v.fits", writer.map(VELOCITY)))
                .dispersion(inputs.write("s.fits", writer.map(WIDTH)), Tracer.NH3)
                .temperature(10, Unit.KELVIN)
                .distance(Length.parsecs(140))
                .beam(Angle.arcseconds(30))
                .read();
    }

    private static Boundary core(int x, String name) {
        return Boundary.of(GRID, Shape.circle(x, 33, 5)).named(name);
    }

    private static CatalogueTable tableOf(VirialResult result) {
        return CatalogueTable.of(new Catalogue(List.of(Catalogue.Row.of(result))));
    }

    private Study three() {
        return Study.builder(field())
                .boundaries(List.of(core(12, NAME), core(84, "=B"), core(108, "dark")))
                .errors(ErrorBudget.withDefaults().withDistanceError(0.2))
                .externalPressure(1e5)
                .run();
    }

    private static List<String> names(Report.Written written) {
        return written.files().stream()
                .map(file -> file.getFileName().toString())
                .filter(name -> !name.startsWith("catalogue.") && !name.equals("report.html"))
                .toList();
    }

    private static String printed(TableFormat format, CatalogueTable table) throws IOException {
        StringWriter text = new StringWriter();
        format.print(table, text);
        return text.toString();
    }

    @Test
    void aStudyIsPrintedAndWritten() {
        Report report = Report.of(three());
        assertThat(report.text())
                .startsWith(report.account())
                .contains("distance 20%", "dark: not measured", "T_0", "Ensemble of 2", "DOMINANT_MEMBER", "no beam");
        Report.Written written = report.write(folder);
        assertThat(written.notes()).isEmpty();
        assertThat(names(written)).hasSize(13).contains("mask.fits", "002-_B.potential.fits", "002-_B.figure.png");
        assertThat(written.files()).hasSize(19).allMatch(Files::isRegularFile);
        assertRefused(() -> report.write(folder)).offers(Remedy.OVERWRITE);
    }

    @Test
    void amongManyCloudsEachOnesMapsCoverOnlyItself() throws IOException {
        Report.of(three()).withFigures(Figure.Format.NONE).write(folder);

        // Its box of 11 pixels, with a rim.
        assertThat(folder.resolve("002-_B.mask.fits"))
                .content(StandardCharsets.ISO_8859_1)
                .containsPattern("NAXIS1 += +13 ");
        assertThat(folder.resolve("002-_B.cloud.fits"))
                .content(StandardCharsets.ISO_8859_1)
                .containsPattern("NAXIS1 += +17 ");
    }

    @Test
    void eachRunReplacesTheOneBeforeAndNoInput() throws IOException {
        OutputFolder output = OutputFolder.of(folder.resolve("out")).withOverwrite(true);
        FitsField field = field();
        Supplier<String[]> present = () ->
                output.path().toFile().list((parent, name) -> !name.matches("catalogue.*|report.html|.virial-files"));
        Report.of(Study.builder(field).boundaries(List.of(core(12, "a"))).run()).write(output);
        Study again =
                Study.builder(field).mask(output.path().resolve("mask.fits")).run();
        assertRefused(() -> Report.of(again).write(output)).names("mask.fits");
        Report survey = Report.of(Study.builder(field).leaves(TREE).run());
        assertThat(survey.summary()).contains("Measured 16 of 20", "UNCERTAIN_ENVELOPE in");
        assertThat(survey.write(output).toString()).contains("Removed 5 files");
        assertThat(present.get())
                .containsExactlyInAnyOrder(
                        "mask.fits",
                        "overview.png",
                        "alpha-mass.png",
                        "width-size.png",
                        "alpha-customary.png",
                        "balance.png",
                        "width-column.png");
        assertThat(survey.text()).containsOnlyOnce("no line data").contains("Not measured, 4 clouds");
        Report.of(Study.builder(field)
                        .leaves(TREE)
                        .errors(ErrorBudget.withDefaults().withDistanceError(0.1))
                        .run())
                .withFigures(Figure.Format.PDF)
                .write(output);
        assertThat(present.get())
                .containsExactlyInAnyOrder(
                        "mask.fits",
                        "overview.pdf",
                        "alpha-mass.pdf",
                        "width-size.pdf",
                        "alpha-customary.pdf",
                        "balance.pdf",
                        "width-column.pdf");
        assertThat(Files.readString(output.path().resolve("width-size.pdf"), StandardCharsets.ISO_8859_1))
                .startsWith("%PDF")
                .doesNotContain("/Subtype /Image");
        Report.of(Study.builder(field).profile(new Pixel(12, 33)).run()).write(output);
        assertThat(present.get()).containsExactly("profile.png");
        Files.delete(output.path().resolve(".virial-files"));
        Files.writeString(output.path().resolve("catalogue.ecsv"), "# someone else's\nlevel\n1\n");
        survey.write(output);
        assertThat(present.get()).contains("profile.png");
    }

    @Test
    void plainArraysNeedNoFitsFile() {
        Observation maps = arrays().beam(Beam.of(Length.parsecs(0.02)))
                .error(MapKind.VELOCITY, Map2D.generate(GRID, Unit.KM_PER_S, (x, y) -> x < 24 ? Double.NaN : 0.01))
                .build();
        Report one = Report.of(tableOf(ANALYSIS.analyze(maps, core(36, "a"))));
        assertThat(one.toString())
                .startsWith("name")
                .contains("the true ratio is")
                .doesNotContain("T_2D = ");
        assertThat(one.text()).contains("No errors were stated", "T_2D = ");
        assertThat(one.table().columns())
                .extracting(TableColumn::name)
                .contains("alpha_2d_beam_corrected", "major_pc")
                .doesNotContain("ra_deg");
        assertThat(one.write(folder.resolve("bare")).notes())
                .singleElement()
                .asString()
                .contains("withMaps");
        VirialAnalysis clip = ANALYSIS.withDecomposer(Decomposer.clip());
        Catalogue pair = clip.analyzeAll(maps, List.of(core(12, "a"), core(36, "b")));
        Report withErrors = Report.of(CatalogueTable.of(pair)
                        .withErrors(ErrorBudget.withDefaults().withDraws(20).estimateAll(clip, maps, pair)))
                .withMaps(clip, maps);
        assertThat(withErrors.text()).contains("NO_ERRORS", "method  clip");
        assertThat(names(withErrors.write(folder.resolve("pair"))))
                .containsExactly("001-a.figure.png", "002-b.figure.png");
        Catalogue tree = clip.survey(maps, TREE.structures(COLUMN));
        assertThat(names(Report.of(tree).withMaps(clip, maps).write(folder.resolve("tree"))))
                .containsExactly(
                        "overview.png",
                        "tree.png",
                        "alpha-mass.png",
                        "width-size.png",
                        "alpha-customary.png",
                        "balance.png",
                        "width-column.png");
        assertThat(Figure.of(ContourProfile.of(clip, maps, new Pixel(36, 33)))
                        .write(OutputFolder.of(folder), "profile.png", note -> {}))
                .isTrue();
    }

    @Test
    void anyMapAndChartCanBeDrawn() throws IOException {
        double[] xs = {1e-5, 1e6};
        List<Figure.Panel> panels = List.of(
                MapPanel.of("blank", Map2D.constant(GRID, Unit.KELVIN, Double.NaN)),
                MapPanel.of("speed", VELOCITY),
                Chart.of("t", "x", "y")
                        .markerSize(3)
                        .points("p", xs, xs, Chart.Colour.PURPLE, 3)
                        .line(
                                "none",
                                xs,
                                new double[] {Double.NaN, Double.NaN},
                                Chart.Colour.GREEN,
                                Chart.Stroke.DASHED));
        assertThat(Figure.of("three", 2, panels).write(OutputFolder.of(folder), "a.png", note -> {}))
                .isTrue();
        assertThat(javax.imageio.ImageIO.read(folder.resolve("a.png").toFile()).getWidth())
                .isEqualTo(1680);
    }

    @Test
    void aSubscriptReachesBelowTheLineAndIsNarrowerThanPlainText() throws IOException {
        Rectangle plain = inkOfTitle("WTTTT");
        Rectangle lowered = inkOfTitle(Chart.subscript("W", "TTTT"));
        assertThat(lowered.getMaxY()).isGreaterThan(plain.getMaxY());
        assertThat(lowered.width).isLessThan(plain.width);
    }

    /** The box around the pixels that a title adds to a chart. */
    private Rectangle inkOfTitle(String title) throws IOException {
        BufferedImage untitled = drawn(Chart.of("", "x", "y"));
        BufferedImage titled = drawn(Chart.of(title, "x", "y"));
        Rectangle ink = new Rectangle(-1, -1);
        for (int y = 0; y < titled.getHeight(); y++) {
            for (int x = 0; x < titled.getWidth(); x++) {
                if (titled.getRGB(x, y) != untitled.getRGB(x, y)) {
                    ink.add(x, y);
                }
            }
        }
        return ink;
    }

    private BufferedImage drawn(Chart chart) throws IOException {
        Path own = Files.createTempDirectory(folder, "chart");
        Figure.of("figure", 1, List.of(chart)).write(OutputFolder.of(own), "a.png", note -> {});
        return javax.imageio.ImageIO.read(own.resolve("a.png").toFile());
    }

    @Test
    void theEnsembleIsInTheMetadataAndJsonStaysAnArray() throws IOException {
        Study study = three();
        CatalogueTable table = study.table();
        String alpha = Double.toString(study.ensemble().orElseThrow().alpha2D());
        assertThat(printed(TableFormat.ECSV, table)).contains("#   alpha_tot: " + alpha + "\n", "alpha_tot_low");
        assertThat(printed(TableFormat.VOTABLE, table))
                .contains(
                        "name=\"alpha_tot\" value=\"" + alpha,
                        "unit=\"solMass.km**2.s**-2\"",
                        "system=\"ICRS\"",
                        "ρ] &lt;A&amp;B&gt;");
        assertThat(printed(TableFormat.JSON, table)).startsWith("[").doesNotContain("alpha_tot");
        assertThat(printed(TableFormat.CSV, table)).contains("\n'=B,");
        assertThat(OutputFolder.of(folder)
                        .write("t.csv", TableFormat.of(Path.of("T.CSV")).file(table)))
                .content()
                .contains("alpha_tot: " + alpha);
        assertRefused(() -> printed(TableFormat.FITS, table));
        assertRefused(() -> TableFormat.of(Path.of("t.xlsx"))).names("t.xlsx");
    }

    @Test
    void figuresShowMoleculesOrMass() throws IOException {
        Observation maps = arrays().build();
        Report report = Report.of(tableOf(ANALYSIS.analyze(maps, core(36, "a"))))
                .withMaps(ANALYSIS, maps)
                .withFigures(Figure.Format.NONE);
        Map<Figure.Units, Double> peaks = new EnumMap<>(Figure.Units.class);
        for (Figure.Units units : Figure.Units.values()) {
            report.withFigureUnits(units).write(folder.resolve(units.name()));
            Matcher caption = Pattern.compile("column, up to ([\\d.]+)(×10²² cm⁻²| M☉ pc⁻²)")
                    .matcher(Files.readString(folder.resolve(units.name()).resolve("report.html")));
            assertThat(caption.find()).isTrue();
            peaks.put(units, Double.parseDouble(caption.group(1)));
        }
        // At 2.8 m_H for each molecule, 1e22 cm⁻² is 224.4 M☉ pc⁻².
        assertThat(peaks.get(Figure.Units.MSUN) / peaks.get(Figure.Units.CM)).isCloseTo(224.4, withinPercentage(1));
    }

    @Test
    void latexHasRoundedNumbersAndNamesAsText() throws IOException {
        CatalogueTable table = three().table()
                .withColumn(
                        new TableColumn("alpha_2d", "", TableColumn.Type.NUMBER, Arrays.asList(1.2, 123456.0, null)))
                .withColumn(
                        new TableColumn("alpha_2d_low", "", TableColumn.Type.NUMBER, Arrays.asList(1.0, null, null)))
                .withColumn(
                        new TableColumn("alpha_2d_high", "", TableColumn.Type.NUMBER, Arrays.asList(1.5, null, null)));
        assertThat(printed(TableFormat.LATEX, table))
                .contains(
                        "{}[$\\rho$] $<$A\\&B$>$ \\texttt{\\char34}50\\%\\texttt{\\char34} \\textbackslash{}x\\_\\{1\\}\\textasciitilde{}\\textasciicircum{}\\$\\#$|$$-$ -{}- & ",
                        "${1.20}^{+0.30}_{-0.20}$",
                        "$1.23\\times10^{5}$",
                        "dark & -- &",
                        "~not measured",
                        "\\alpha_\\mathrm{tot}");
    }

    @Test
    void errorsAndMapsMustBeThoseOfTheClouds() throws IOException {
        Observation maps = arrays().build();
        Catalogue pair = ANALYSIS.analyzeAll(maps, List.of(core(12, "Δ N₂H⁺ Ⅰ 3′ Α\u2028\n# x"), core(84, "b")));
        CatalogueErrors errors =
                ErrorBudget.withDefaults().withDistanceError(0.2).estimateAll(ANALYSIS, maps, pair);
        VirialResult first = pair.results().get(0);
        Report one = Report.of(tableOf(first).withErrors(errors).withSettings(Map.of("by", "me")));
        assertThat((Double) one.table().ensemble().get("alpha_tot_high"))
                .isCloseTo(first.alpha2D() / 0.8, withinPercentage(1e-9));
        assertThat(one.account()).contains("distance 20%", "me");
        assertThat(printed(TableFormat.LATEX, one.table())).contains("$\\Delta$ N$_{2}$H$^{+}$ I 3$'$ A");
        assertThat(printed(TableFormat.ECSV, one.table()).lines().filter(line -> !line.startsWith("#")))
                .hasSize(2);
        VirialAnalysis clip = ANALYSIS.withDecomposer(Decomposer.clip());
        assertThat(tableOf(clip.analyze(maps, core(12, "a"))).withErrors(errors).ensemble())
                .doesNotContainKey("alpha_tot_low");
        assertRefused(() -> one.withMaps(clip, maps)).names("clip");
        assertThat(Report.of(new Catalogue(List.of()))
                        .write(folder.resolve("empty"))
                        .notes())
                .singleElement()
                .asString()
                .contains("Only the tables");
        one.write(folder);
        Files.writeString(folder.resolve("figure.png"), "mine");
        one.write(OutputFolder.of(folder).withOverwrite(true));
        assertThat(folder.resolve("figure.png")).hasContent("mine");
    }

    @Test
    void cloudsOfVoxelsAreDrawnWithTheirChannels() {
        Grid grid = Grid.of(12, 12, Length.parsecs(0.1));
        Spectra cube = Spectra.of(
                grid,
                0,
                0.2,
                Unit.KM_PER_S,
                IntStream.range(0, 12 * 12 * 60)
                        .mapToDouble(cell -> {
                            int y = cell / 12 % 12;
                            int channel = cell / 144 % 30;
                            double offset = Math.hypot(Math.hypot(cell % 12 - 6, y - 6), channel - 15);
                            return 5 * Math.exp(-offset * offset / 8);
                        })
                        .toArray());
        Observation observation = Observation.builder()
                .columnFromCube(grid)
                .cube(cube, Tracer.C18O)
                .gas(Gas.withDefaults().withAlphaCo(30))
                .temperature(10, Unit.KELVIN)
                .build();
        Catalogue catalogue =
                ANALYSIS.survey(observation, Dendrogram.above(1, Unit.KELVIN).structures(cube, grid));
        Report report = Report.of(catalogue).withMaps(ANALYSIS, observation);
        assertThat(report.text()).contains("alpha_moment", "Ensemble of 2");
        assertThat(names(report.write(folder.resolve("survey")))).contains("overview.png");
        Catalogue one = ANALYSIS.analyzeAll(
                observation, List.of(catalogue.results().get(0).boundary()));
        assertThat(names(Report.of(one).withMaps(ANALYSIS, observation).write(folder.resolve("one"))))
                .contains("figure.png");
    }

    @Test
    void aCubesPageShowsEachCloudsSpectrum() {
        Spectra cube = Spectra.of(
                GRID,
                3,
                0.1,
                Unit.KM_PER_S,
                IntStream.range(0, 120 * 90 * 40)
                        .mapToDouble(i -> COLUMN.get(i % 120, i / 120 % 90)
                                / 300
                                * Math.exp(-Math.pow(Math.floorDiv(i, 120 * 90) - 20, 2) / 12))
                        .toArray());
        Observation maps = Observation.builder()
                .columnDensity(COLUMN)
                .cube(cube, Tracer.CO_13)
                .temperature(10, Unit.KELVIN)
                .build();
        Report report =
                Report.of(tableOf(ANALYSIS.analyze(maps, core(36, "a")))).withMaps(ANALYSIS, maps);
        assertThat(report.text()).contains("sigma_own");
        assertThat(names(report.withFigures(Figure.Format.PDF).write(folder))).containsExactly("figure.pdf");
        assertThat(folder.resolve("report.html"))
                .content(StandardCharsets.UTF_8)
                .contains("the cloud&#39;s own spectrum", "α_own", "Singh, A.");
    }
}
