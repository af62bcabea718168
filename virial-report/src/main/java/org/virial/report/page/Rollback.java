package org.virial.report.page;

import java.util.ArrayList;
import java.util.List;
import org.virial.fits.OutputFolder;

/** Takes back the files of a report that is cancelled, by an interrupt or because Java is told to stop, so that none blocks its retry. */
final class Rollback implements AutoCloseable {
    private final OutputFolder folder;
    private final List<String> written = new ArrayList<>();
    private final Thread hook = new Thread(this::cancel, "virial-roll-back");
    private boolean cancelled;

    Rollback(OutputFolder folder) {
        this.folder = folder.withOverwrite(true);
        try {
            Runtime.getRuntime().addShutdownHook(hook);
        } catch (IllegalStateException stopping) {
            // A report that a shutdown hook writes is wanted whole.
        }
    }

    synchronized void add(String name) {
        written.add(name);
        if (cancelled) {
            cancel();
        }
    }

    synchronized void cancel() {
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
