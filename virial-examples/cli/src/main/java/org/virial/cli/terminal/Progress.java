package org.virial.cli.terminal;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Timer;
import java.util.TimerTask;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import org.virial.fits.Study;

/**
 * Shows the stage of the work on standard error: a bar, or the time so far if the stage has no steps to count. On a terminal
 * it is one line, which appears after a second and is wiped at the end. In a log it is a line every few seconds, or nothing.
 */
public final class Progress implements Study.Progress, AutoCloseable {
    private static final int WIDEST = 78;
    private static final Duration QUIET = Duration.ofSeconds(1);

    private final PrintWriter err;
    private final boolean terminal;

    /** A line that wraps cannot be written over. Room is left for the ^C that a terminal echoes. */
    private final int width;

    private final Thread onInterrupt = new Thread(this::end);
    private boolean ended;
    private @Nullable Timer timer;
    private boolean shown;

    private String stage = "";
    private long began;
    private int done;
    private int total;
    private @Nullable ProgressBar bar;

    private Progress(PrintWriter err) {
        this.err = err;
        // The launcher can see whether standard error is a terminal. Java can only see whether the other two streams
        // are.
        String told = System.getProperty("virial.terminal");
        terminal = told != null ? Boolean.parseBoolean(told) : hasConsole();
        int columns = Integer.getInteger("virial.columns", 0);
        width = columns > 3 ? Math.min(WIDEST, columns - 3) : WIDEST;
    }

    @SuppressWarnings("SystemConsoleNull")
    private static boolean hasConsole() {
        return System.console() != null;
    }

    public static Progress onTerminal(PrintWriter err) {
        return onTerminal(err, QUIET);
    }

    static Progress onTerminal(PrintWriter err, Duration quiet) {
        Progress progress = new Progress(err);
        if (progress.terminal) {
            Runtime.getRuntime().addShutdownHook(progress.onInterrupt);
            progress.timer = new Timer("progress", true);
            progress.timer.schedule(
                    new TimerTask() {
                        @Override
                        public void run() {
                            progress.show();
                        }
                    },
                    quiet.toMillis());
        }
        return progress;
    }

    public static Progress always(PrintWriter err) {
        Progress progress = new Progress(err);
        progress.show();
        return progress;
    }

    private synchronized void show() {
        shown = true;
        draw();
    }

    /** Starts a stage that has no steps to count. */
    public void begin(String name) {
        update(name, 0, 1);
    }

    @Override
    public synchronized void update(String name, int done, int total) {
        if (!name.equals(stage)) {
            wipe();
            stage = name;
            began = System.nanoTime();
        }
        this.done = done;
        this.total = total;
        draw();
    }

    private void draw() {
        if (bar != null) {
            bar.stepTo(done);
        } else if (shown && !ended && !stage.isEmpty()) {
            bar = start(stage, began);
        }
    }

    private ProgressBar start(String name, long since) {
        ProgressBarBuilder builder = new ProgressBarBuilder()
                .setTaskName(name)
                .setInitialMax(total)
                .startsFrom(done, Duration.ofNanos(System.nanoTime() - since))
                .setStyle(ProgressBarStyle.ASCII)
                .continuousUpdate()
                .setUpdateIntervalMillis(terminal ? 200 : 10_000)
                .setConsumer(new DelegatingProgressBarConsumer(this::print, width));
        if (total <= 1) {
            builder.setRenderer((state, room) ->
                    name + "... " + Duration.ofNanos(System.nanoTime() - since).toSeconds() + " s");
        }
        return builder.build();
    }

    private void print(String line) {
        err.append(terminal ? "\r" + line.substring(0, Math.min(width, line.length())) : line + "\n")
                .flush();
    }

    /** Ends the stage and frees the line, so that something else can be printed. */
    public synchronized void wipe() {
        stage = "";
        if (bar != null) {
            bar.close();
            bar = null;
            err.append(terminal ? "\r" + " ".repeat(width) + "\r" : "").flush();
        }
    }

    private synchronized void end() {
        ended = true;
        wipe();
    }

    @Override
    public void close() {
        end();
        if (timer != null) {
            timer.cancel();
            try {
                Runtime.getRuntime().removeShutdownHook(onInterrupt);
            } catch (IllegalStateException shuttingDown) {
                // The hook is running, and has nothing left to wipe.
            }
        }
    }
}
