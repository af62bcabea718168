package org.virial.cli.option;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Remedy;
import org.virial.fits.OutputFolder;
import picocli.CommandLine.Option;

/** The options that say how a command runs, for the commands that measure and for fit. */
public final class RunOptions {
    @About(value = Topic.RUN, mends = Remedy.OVERWRITE)
    @Option(names = "--overwrite", description = "Replace an earlier run in that folder. Inputs are never replaced.")
    boolean overwrite;

    @About(Topic.RUN)
    @Option(names = "--threads", paramLabel = "N", description = "The most threads to use (default: all processors).")
    int threads = Runtime.getRuntime().availableProcessors();

    /** It is here for the help alone: the file is read before the options are parsed. */
    @About(Topic.RUN)
    @Option(
            names = OptionsFile.OPTION,
            paramLabel = "FILE",
            description =
                    "A text file of further options, in which # starts a comment. An option on the command line overrides the file.")
    @Nullable
    Path options;

    public int threads() {
        return threads;
    }

    public OutputFolder output(Path folder) {
        return OutputFolder.of(folder).withOverwrite(overwrite);
    }
}
