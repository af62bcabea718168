package org.virial.cli;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.virial.cli.measure.SurveyCommand;
import org.virial.cli.option.OptionsFile;
import org.virial.cli.option.Quantity;
import org.virial.diagnostic.VirialException;
import org.virial.fits.CatalogueTable;
import org.virial.fits.Study;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** The survey command's options, for another program that reads them from elsewhere. */
public final class EmbeddedSurvey {
    private static final Set<String> ABOUT_OUTPUT =
            Set.of("--out", "--overwrite", "--format", "--threads", "--figures", OptionsFile.OPTION);

    private EmbeddedSurvey() {}

    /** The options that describe a field and its survey, such as {@code --min-value}. */
    public static List<String> options() {
        return new CommandLine(new SurveyCommand())
                .getCommandSpec().options().stream()
                        .map(OptionSpec::longestName)
                        .filter(name -> !ABOUT_OUTPUT.contains(name))
                        .toList();
    }

    /** Whether an option's value is a path, as against a number or a name. */
    public static boolean isPath(String option, String value) {
        return option.matches("--(column|cube|cube-22|find-on)")
                || (option.matches(
                                "--(column-error|dust-temperature|pressure|magnetic-field|(velocity|dispersion|temperature)(-error)?)")
                        && !Quantity.isNumber(value));
    }

    /**
     * The study that these options describe, on one thread.
     *
     * @throws VirialException if an option or a file is refused
     */
    public static Study.Builder study(Map<String, String> options) {
        SurveyCommand survey = new SurveyCommand();
        try {
            new CommandLine(survey)
                    .setCaseInsensitiveEnumValuesAllowed(true)
                    .setExpandAtFiles(false)
                    .parseArgs(Stream.concat(
                                    options.entrySet().stream()
                                            .map(option -> option.getKey() + "=" + option.getValue()),
                                    Stream.of("--threads=1"))
                            .toArray(String[]::new));
        } catch (CommandLine.ParameterException e) {
            throw new VirialException(String.valueOf(e.getMessage()), e);
        }
        return survey.study();
    }

    /** The table of that study. */
    public static CatalogueTable run(Map<String, String> options) {
        return study(options).run().table();
    }
}
