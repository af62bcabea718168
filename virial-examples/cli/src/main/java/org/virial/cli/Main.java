package org.virial.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.virial.cli.measure.AnalyzeCommand;
import org.virial.cli.measure.FitCommand;
import org.virial.cli.measure.MeasuringCommand;
import org.virial.cli.measure.OptionNames;
import org.virial.cli.measure.ProfileCommand;
import org.virial.cli.measure.SurveyCommand;
import org.virial.cli.model.CalibrateCommand;
import org.virial.cli.model.DemoCommand;
import org.virial.cli.option.OptionsFile;
import org.virial.cli.option.Parsing;
import org.virial.cli.terminal.GroupedHelp;
import org.virial.diagnostic.VirialException;
import org.virial.fits.Version;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point. Results go to standard output and messages to standard error; refused input exits with 2. */
@Command(
        name = "virial",
        description = "Measures the virial ratio of molecular clouds from their maps (Singh, Matzner & Jumper 2019).",
        footer = "%nStart with 'virial demo'. 'virial COMMAND --help' lists a command's options.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 110)
public final class Main {
    static final int REFUSED = 2;

    private Main() {}

    public static void main(String[] args) {
        System.setProperty("java.awt.headless", "true");
        // No option takes these types, and picocli would load them all.
        System.setProperty("picocli.converters.excludes", "java.(sql|time).*");
        PrintWriter out = new PrintWriter(
                new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), StandardCharsets.UTF_8));
        PrintWriter err = new PrintWriter(new OutputStreamWriter(System.err, StandardCharsets.UTF_8), true);
        System.exit(run(out, err, args));
    }

    /** Runs one command, and returns its exit status. */
    public static int run(PrintWriter out, PrintWriter err, String... args) {
        CommandLine command = parserFor(args);
        command.getCommandSpec().version("virial " + Version.number());
        command.setOut(out)
                .setErr(err)
                .setExecutionStrategy(parsed -> new CommandLine.RunLast().execute(Parsing.nameArguments(parsed)));
        Refusals refusals = new Refusals(out, err);
        command.setParameterExceptionHandler(refusals).setExecutionExceptionHandler(refusals);
        try {
            for (CommandLine subcommand : command.getSubcommands().values()) {
                if (subcommand.getCommand() instanceof MeasuringCommand measuring) {
                    measuring.protect(OptionsFile.namedIn(args));
                }
            }
            int status = command.execute(args.length == 0 ? new String[] {"--help"} : OptionsFile.expand(args));
            return out.checkError() ? refuse(err, "The results could not be written to standard output.") : status;
        } catch (VirialException | InvalidPathException badOptionsFile) {
            return refuse(err, worded(badOptionsFile));
        } catch (OutOfMemoryError full) {
            return refuse(
                    err,
                    "The work does not fit in Java's heap of "
                            + (Runtime.getRuntime().maxMemory() >> 20)
                            + " MiB. Give it more, such as JAVA_OPTS=-Xmx8g, or use a smaller area.");
        }
    }

    /** The parser of a command line. It has every subcommand only if the line names none. */
    static CommandLine parserFor(String... args) {
        CommandLine command = new CommandLine(new Main());
        Map<String, Supplier<Object>> all = subcommands();
        boolean known = args.length > 0 && all.containsKey(args[0]);
        all.forEach((name, subcommand) -> {
            // Reading the options of every command would double the start-up time.
            if (!known || name.equals(args[0])) {
                Object own = subcommand.get();
                command.addSubcommand(name, own);
                if (own instanceof MeasuringCommand) {
                    GroupedHelp.install(
                            Objects.requireNonNull(command.getSubcommands().get(name)));
                }
            }
        });
        return Parsing.configure(command);
    }

    private static Map<String, Supplier<Object>> subcommands() {
        Map<String, Supplier<Object>> all = new LinkedHashMap<>();
        all.put("demo", DemoCommand::new);
        all.put("analyze", AnalyzeCommand::new);
        all.put("survey", SurveyCommand::new);
        all.put("profile", ProfileCommand::new);
        all.put("fit", FitCommand::new);
        all.put("calibrate", CalibrateCommand::new);
        all.put("shell", ShellCommand::new);
        return all;
    }

    /** Turns refused input into a message and an exit status. */
    private record Refusals(PrintWriter out, PrintWriter err)
            implements CommandLine.IParameterExceptionHandler, CommandLine.IExecutionExceptionHandler {
        @Override
        public int handleParseException(CommandLine.ParameterException problem, String[] args) {
            return refuse(
                    err,
                    problem.getMessage() + "\nSee '"
                            + problem.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        }

        @Override
        public int handleExecutionException(Exception problem, CommandLine where, CommandLine.ParseResult parsed)
                throws Exception {
            if (problem instanceof VirialException || problem instanceof InvalidPathException) {
                out.flush();
                return refuse(err, worded(problem));
            }
            throw problem;
        }
    }

    private static int refuse(PrintWriter err, String message) {
        err.println("virial: " + message);
        err.flush();
        return REFUSED;
    }

    private static String worded(Exception problem) {
        return problem instanceof VirialException refusal
                ? OptionNames.in(refusal.message())
                : String.valueOf(problem.getMessage());
    }
}
