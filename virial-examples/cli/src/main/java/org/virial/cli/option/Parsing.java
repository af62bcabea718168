package org.virial.cli.option;

import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** How options are read, from a command line and from a manifest alike. */
public final class Parsing {
    private Parsing() {}

    /** Sets up a command and the subcommands that it has so far. */
    public static CommandLine configure(CommandLine command) {
        return command.setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .registerConverter(Argument.class, Argument::new)
                .registerConverter(FileOrValue.class, FileOrValue::new);
    }

    /** Tells each {@link Argument} which option it was given for. */
    public static ParseResult nameArguments(ParseResult parsed) {
        for (OptionSpec option : parsed.matchedOptions()) {
            Object given = option.getValue();
            for (Object value : given instanceof List<?> several ? several : List.of(given)) {
                if (value instanceof Argument argument) {
                    argument.belongsTo(option.longestName());
                }
            }
        }
        parsed.subcommands().forEach(Parsing::nameArguments);
        return parsed;
    }
}
