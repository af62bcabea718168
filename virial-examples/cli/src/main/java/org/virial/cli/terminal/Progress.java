package org.virial.cli.terminal;

import java.io.PrintWriter;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import org.virial.fits.Study;

/** A progress bar for each stage, on standard error. In a log it is a line every few seconds, or nothing. */
public final class Progress implements Study.Progress, AutoCloseable {
    private static final int WIDTH = 78;

    private final PrintWriter err;
    private final boolean shown;
    private String stage = "";
    private @Nullable ProgressBar bar;

    private Progress(PrintWriter err, boolean shown) {
        this.err = err;
        this.shown = shown;
    }

    public static Progress onTerminal(PrintWriter err) {
        return new Progress(err, isTerminal());
    }

    public static Progress always(PrintWriter err) {
        return new Progress(err, true);
    }

    /** The launcher can see whether standard error is a terminal. Java can only see whether the other two streams are. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean isTerminal() {
        String told = System.getProperty("virial.terminal");
        return told != null ? Boolean.parseBoolean(told) : System.console() != null;
    }

    @Override
    public synchronized void update(String name, int done, int total) {
        if (!name.equals(stage)) {
            close();
            stage = name;
            bar = shown && total > 1 ? start(total) : null;
        }
        if (bar != null) {
            bar.stepTo(done);
        }
    }

    private ProgressBar start(int total) {
        boolean terminal = isTerminal();
        return new ProgressBarBuilder()
                .setTaskName(stage)
                .setInitialMax(total)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(terminal ? 200 : 10_000)
                .setConsumer(new DelegatingProgressBarConsumer(
                        line -> err.append(terminal ? "\r" + line : line + "\n").flush(), WIDTH))
                .build();
    }

    @Override
    public synchronized void close() {
        if (bar != null) {
            bar.close();
            bar = null;
            err.println();
        }
    }
}
