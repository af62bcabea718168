package org.virial.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialAnalysis;
import org.virial.fits.CatalogueTable;
import org.virial.fits.TableColumn;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.Shape;
import org.virial.map.Tracer;
import org.virial.uncertainty.ErrorBudget;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** Compiles the table in a document with no packages, on a page 180 mm wide. */
class LatexTest {
    @TempDir
    Path folder;

    private static String latex(CatalogueTable table) throws IOException {
        StringWriter text = new StringWriter();
        TableFormat.LATEX.print(table, text);
        return text.toString();
    }

    private static CatalogueTable tableOf(List<String> names) {
        Grid grid = Grid.of(48, 48, Length.parsecs(0.01));
        Observation maps = Observation.builder()
                .columnDensity(Map2D.generate(
                        grid,
                        Unit.MSUN_PER_PC2,
                        (x, y) -> 900 / (1 + (Math.pow(x - 24, 2) + Math.pow(y - 24, 2)) / 30)))
                .velocity(Map2D.constant(grid, Unit.KM_PER_S, -101))
                .dispersion(Map2D.constant(grid, Unit.KM_PER_S, 0.2), Tracer.NH3)
                .temperature(10, Unit.KELVIN)
                .gasProperty(MapKind.MAGNETIC_FIELD, Map2D.constant(grid, Unit.MICROGAUSS, 30))
                .build();
        VirialAnalysis analysis = VirialAnalysis.builder()
                .term("a_rather_long_name", "km2 s-2", cloud -> 1.234e-9)
                .term("another", "", cloud -> 7e21)
                .build();
        Catalogue catalogue = analysis.analyzeAll(
                maps,
                names.stream()
                        .map(name -> Boundary.of(grid, Shape.circle(24, 24, 7)).named(name))
                        .toList());
        return CatalogueTable.of(catalogue)
                .withErrors(ErrorBudget.withDefaults().withDistanceError(0.1).estimateAll(analysis, maps, catalogue));
    }

    @Test
    void itCompilesAndFitsThePageWhateverTheNames() throws IOException, InterruptedException {
        File pdflatex = Programs.find("pdflatex");
        List<String> names = new ArrayList<>(List.of(
                "ą ę Ż",
                "a\u0328",
                "[ρ] <A&B> \"50%\" \\x_{1}~^$#|",
                "Oph B2 north, the part of it that lies east of the ridge",
                "云 Облако 🌌",
                "WWW MMM G035.39-00.33",
                "N₂H⁺ ½ ¬"));
        for (int first = 0xa1; first < 0x250; first += 8) {
            names.add(IntStream.range(first, first + 8)
                    .mapToObj(Character::toString)
                    .collect(Collectors.joining(" ")));
        }
        Files.writeString(folder.resolve("table.tex"), latex(tableOf(names)));
        Files.writeString(
                folder.resolve("paper.tex"),
                "\\documentclass{article}\\textwidth=180mm\\textheight=240mm\\begin{document}\\input{table}\\end{document}");
        Path log = folder.resolve("printed.txt");
        int status = new ProcessBuilder(
                        pdflatex.getPath(), "-interaction=nonstopmode", "-draftmode", "-no-shell-escape", "paper.tex")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start()
                .waitFor();
        assertThat(Files.readAllLines(log, StandardCharsets.ISO_8859_1))
                .filteredOn(line -> line.startsWith("!") || line.startsWith("Overfull"))
                .isEmpty();
        assertThat(status).isZero();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "7.9;6.4;10.1;{7.9}^{+2.2}_{-1.5}",
                "1.2;1;1.5;{1.20}^{+0.30}_{-0.20}",
                "1234;1004;1700;{1230}^{+470}_{-230}",
                "2.5e6;2.4e6;2.72e6;{2.50}^{+0.22}_{-0.10}\\times10^{6}",
                "3.14159;3.14159;3.14159;3.14"
            })
    void aValueEndsWhereItsErrorsDo(double value, double low, double high, String expected) throws IOException {
        CatalogueTable table = tableOf(List.of("a"))
                .withColumn(new TableColumn("alpha_2d", "", TableColumn.Type.NUMBER, List.of(value)))
                .withColumn(new TableColumn("alpha_2d_low", "", TableColumn.Type.NUMBER, List.of(low)))
                .withColumn(new TableColumn("alpha_2d_high", "", TableColumn.Type.NUMBER, List.of(high)));
        assertThat(latex(table)).contains("& $" + expected + "$ &", "$T_\\mathrm{2D}$", "$W_\\mathrm{2D}$", "$T_0$");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '`',
            value = {
                "é;\\'{e}",
                "í;\\'{\\i}",
                "ß;ß",
                "™;TM",
                "x²;x$^{2}$",
                "3′;3$'$",
                "M☉;M$\\odot$",
                "ą;\\fontencoding{T1}",
                "云;[U+4E91]"
            })
    void aNameNeedsNoPackage(String name, String expected) throws IOException {
        assertThat(latex(CatalogueTable.of(
                        List.of(new TableColumn("name", "", TableColumn.Type.TEXT, List.of(name))),
                        Map.of(),
                        Map.of())))
                .contains(expected);
    }
}
