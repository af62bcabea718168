package org.virial.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.virial.cli.measure.SurveyCommand;
import org.virial.cli.option.FileOrValue;
import org.virial.cli.option.Parsing;
import org.virial.cli.option.Quantity;
import org.virial.cli.option.Topic;
import org.virial.diagnostic.VirialException;
import org.virial.fits.Study;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** The survey command's options, for another program that reads them from elsewhere. */
public final class EmbeddedSurvey {

    /** The type of each option that describes a field, by its name. */
    private static final Map<String, Class<?>> TYPES = new CommandLine(new SurveyCommand())
            .getCommandSpec().options().stream()
                    .filter(option -> Topic.of(option) != Topic.RUN)
                    .collect(Collectors.toUnmodifiableMap(OptionSpec::longestName, OptionSpec::type));

    private EmbeddedSurvey() {}

    /** The options that describe a field and its survey, such as {@code --min-value}. */
    public static List<String> options() {
        return TYPES.keySet().stream().sorted().toList();
    }

    /** Whether an option's value is a path, as against a number or a name. */
    public static boolean isPath(String option, String value) {
        Class<?> type = TYPES.get(option);
        return type == Path.class || (type == FileOrValue.class && !Quantity.isNumber(value));
    }

    /**
     * The study that these options describe, on one thread.
     *
     * @throws VirialException if an option or a file is refused
     */
    public static Study.Builder study(Map<String, String> options) {
        SurveyCommand survey = new SurveyCommand();
        try {
            Parsing.nameArguments(Parsing.configure(new CommandLine(survey))
                    .parseArgs(options.entrySet().stream()
                            .map(option -> option.getKey() + "=" + option.getValue())
                            .toArray(String[]::new)));
        } catch (CommandLine.ParameterException e) {
            throw new VirialException(String.valueOf(e.getMessage()), e);
        }
        return survey.study(1);
    }
}
