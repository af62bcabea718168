package org.virial.cli.measure;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialAnalysis;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.Tracer;
import org.virial.report.Report;
import org.virial.segment.Dendrogram;
import org.virial.segment.Structure;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/**
 * Surveys a small model map on a spare thread while the files are read and the dendrogram is drawn, which leave a core idle. Java
 * has then loaded and compiled the method when the real clouds come. It shares no object with them, and its results are dropped.
 */
final class WarmUp implements AutoCloseable {
    @FunctionalInterface
    interface Printing {
        void print(Report report) throws IOException;
    }

    /** Room for some fifty clumps. Java compiles a method at about its thirtieth call. */
    private static final int SIDE = 72;

    private final Thread thread;
    private volatile boolean closed;

    WarmUp(VirialAnalysis.Builder analysis, Printing printing) {
        thread = new Thread(() -> run(analysis.threads(1).build(), printing), "virial-warm-up");
        thread.setDaemon(true);
        thread.start();
    }

    private void run(VirialAnalysis analysis, Printing printing) {
        try {
            Observation model = model();
            List<Catalogue.Row> rows = new ArrayList<>();
            for (Structure clump : Dendrogram.above(40, Unit.MSUN_PER_PC2)
                    .withMinDelta(15)
                    .withMinPixels(9)
                    .structures(model.column())) {
                if (clump.isLeaf() && !closed) {
                    rows.addAll(analysis.survey(model, List.of(clump)).rows());
                }
            }
            if (!closed) {
                printing.print(Report.of(new Catalogue(rows)));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (OutOfMemoryError full) {
            // The real work has filled the heap, and says so itself if it does not fit.
        }
    }

    /** Clumps of falling size, with a ripple that stands for noise. */
    private static Observation model() {
        Grid grid = Grid.of(SIDE, SIDE, Length.parsecs(0.01));
        return Observation.builder()
                .columnDensity(Map2D.generate(
                        grid, Unit.MSUN_PER_PC2, (x, y) -> 50 + 30 * wave(x) * wave(y) + (7 * x + 13 * y * y) % 11))
                .velocity(Map2D.generate(grid, Unit.KM_PER_S, (x, y) -> wave(x + y)))
                .dispersion(Map2D.constant(grid, Unit.KM_PER_S, 0.3), Tracer.CO_13)
                .temperature(10, Unit.KELVIN)
                .build();
    }

    private static double wave(int pixel) {
        return Math.sin(pixel * (0.3 + 0.002 * pixel));
    }

    /** Waits for the clump at hand. */
    @Override
    public void close() {
        closed = true;
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
