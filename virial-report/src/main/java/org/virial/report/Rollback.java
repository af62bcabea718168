package org.virial.report;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.virial.diagnostic.VirialException;
import org.virial.fits.OutputFolder;
import org.virial.support.Parallel;

/** Takes back the files of a report that is cancelled, by an interrupt or because Java is told to stop, so that none blocks its retry. */
final class Rollback implements AutoCloseable {
    private final OutputFolder folder;
    private final List<String> written = new ArrayList<>();
    private final Thread hook = new Thread(this::cancel, "virial-roll-back");
    private boolean cancelled;

    private Rollback(OutputFolder folder) {
        this.folder = folder.withOverwrite(true);
        try {
            Runtime.getRuntime().addShutdownHook(hook);
        } catch (IllegalStateException stopping) {
            // A report that a shutdown hook writes is wanted whole.
        }
    }

    /** Runs work that tells its argument of each file that it has written into a folder. */
    static <T> T around(OutputFolder folder, Function<Consumer<String>, T> work) {
        try (Rollback rollback = new Rollback(folder)) {
            try {
                return work.apply(rollback::add);
            } catch (CancellationException | VirialException stopped) {
                // An interrupt may also show as a failure to write.
                if (stopped instanceof CancellationException
                        || Thread.currentThread().isInterrupted()) {
                    rollback.cancel();
                    Parallel.checkInterrupt();
                }
                throw stopped;
            }
        }
    }

    private synchronized void add(String name) {
        written.add(name);
        if (cancelled) {
            cancel();
        }
    }

    private synchronized void cancel() {
        cancelled = true;
        written.forEach(folder::remove);
        written.clear();
    }

    @Override
    public void close() {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException stopping) {
            // The hook is running.
        }
    }
}
