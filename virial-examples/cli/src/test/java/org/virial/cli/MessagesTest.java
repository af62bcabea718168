package org.virial.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.analysis.VirialAnalysis;
import org.virial.cli.measure.OptionNames;
import org.virial.cli.option.About;
import org.virial.diagnostic.Message;
import org.virial.diagnostic.Remedy;
import org.virial.fits.FitsField;
import org.virial.fits.OutputFolder;
import org.virial.fits.SpectralCube;
import org.virial.fits.Study;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.report.Report;
import org.virial.segment.Dendrogram;
import org.virial.unit.Gas;
import org.virial.unit.ThinLte;
import picocli.CommandLine.Model.OptionSpec;

/** A message from the library names a Java method, and one from the command an option. */
class MessagesTest {
    private static final Path ROOT = Path.of(System.getProperty("virial.root"));

    private static List<String> stringsOfTheLibraries() throws IOException {
        List<String> strings = new ArrayList<>();
        for (String module : List.of("core", "fits", "report")) {
            try (Stream<Path> files = Files.walk(ROOT.resolve("virial-" + module + "/src/main/java"))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    Pattern.compile("\"(?:[^\"\\\\\\n]|\\\\.)*+\"")
                            .matcher(Files.readString(file))
                            .results()
                            .forEach(text -> strings.add(text.group()));
                }
            }
        }
        return strings;
    }

    @Test
    void eachNamedMethodExistsAndHasItsOption() throws IOException, ClassNotFoundException {
        List<String> strings = stringsOfTheLibraries();
        assertThat(strings).noneMatch(Pattern.compile("[ (]--[a-z]").asPredicate());
        // A method that stood in a message's own text would not become an option.
        assertThat(strings)
                .noneMatch(Pattern.compile(" \\([A-Z]\\w+(\\.\\w+)*\\.[a-z]\\w+[()]")
                        .asPredicate());

        Stream.of(MapKind.values())
                .forEach(which -> assertThat(which.unitRemedy().method()).contains(which.name()));

        Map<String, Class<?>> owners = Stream.of(
                        FitsField.class,
                        SpectralCube.class,
                        VirialAnalysis.class,
                        Gas.class,
                        OutputFolder.class,
                        Dendrogram.class,
                        Study.class,
                        Report.class,
                        ThinLte.class,
                        Map2D.class)
                .collect(Collectors.toMap(Class::getSimpleName, owner -> owner));
        for (Remedy remedy : Remedy.values()) {
            String method = remedy.method();
            String[] parts = method.replaceFirst("\\(.*", "").split("\\.", -1);
            Class<?> owner = Class.forName(owners.get(parts[0]).getName() + (parts.length > 2 ? "$" + parts[1] : ""));
            assertThat(owner.getMethods())
                    .as(method)
                    .anyMatch(known -> known.getName().equals(parts[parts.length - 1]));
            String worded = OptionNames.in(Message.of("Do so", remedy, "."));
            assertThat(worded).doesNotContain(parts[0]);
            // The command converts a column itself.
            assertThat(worded.contains("--")).as(method).isEqualTo(remedy != Remedy.CONVERT_COLUMN);
        }
    }

    private static Stream<OptionSpec> optionsOf(String... command) {
        return Main.parserFor(command).getSubcommands().values().stream()
                .flatMap(own -> own.getCommandSpec().options().stream());
    }

    /** One without a topic would be missing from its heading in the help, and from a manifest. */
    @ParameterizedTest
    @ValueSource(strings = {"analyze", "survey", "profile"})
    void eachOptionOfAMeasurementSaysWhatItIsAbout(String command) {
        assertThat(optionsOf(command).filter(option -> !option.usageHelp() && !option.versionHelp()))
                .isNotEmpty()
                .allMatch(option -> ((Field) option.userObject()).isAnnotationPresent(About.class));
    }

    /** The launcher chooses Java's settings before there is a Java to ask, so it must name options by hand. */
    @Test
    void eachOptionThatTheLauncherNamesExists() throws IOException {
        assertThat(Pattern.compile("--[a-z][a-z0-9-]*")
                        .matcher(Files.readString(ROOT.resolve("virial")))
                        .results()
                        .map(MatchResult::group))
                .isNotEmpty()
                .isSubsetOf(optionsOf().map(OptionSpec::longestName).toList());
    }
}
