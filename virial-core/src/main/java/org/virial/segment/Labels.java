package org.virial.segment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.virial.diagnostic.VirialException;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.map.Voxels;
import org.virial.repair.LabelScheme;
import org.virial.support.Heap;
import org.virial.support.Parallel;

/** Collects the clouds of a label map, in which each distinct value above zero is one cloud. */
public final class Labels {
    private static final int PIXELS_PER_BAND = 1 << 20;
    private static final int MOST_CLOUDS = 1_000_000;

    private Labels() {}

    /**
     * The clouds of a row-major label map, in the order of their labels, and named by them. If more pixels are negative
     * than zero, as in astrodendro's index map, the label 0 is a cloud too.
     */
    public static List<Boundary> boundaries(Grid grid, int[] labels) {
        if (labels.length != grid.box().pixels()) {
            throw new VirialException("The mask has " + labels.length + " values, but the grid has " + grid.box()
                    + ". Give one value for each pixel.");
        }
        LabelScheme scheme = new LabelScheme();
        scheme.add(Arrays.stream(labels).asDoubleStream().toArray(), 0, labels.length);
        return fromZero(
                grid,
                grid.box(),
                band -> (x, y) -> scheme.label(labels[grid.box().index(x, y)]));
    }

    /**
     * The same for a label map that is read a band of rows at a time, so that it need not fit in memory.
     *
     * @param grid the map on which the boundaries will be used
     * @param search the part of it that may hold labels
     * @param reader gives the labels of a band; blanks and values up to zero are outside every cloud
     */
    public static List<Boundary> boundaries(
            Grid grid, PixelBox search, Function<PixelBox, Map2D.PixelFunction> reader) {
        return fromZero(grid, search, band -> {
            Map2D.PixelFunction labels = reader.apply(band);
            return (x, y) -> {
                double label = labels.at(x, y);
                return label == 0 ? Double.NaN : label;
            };
        });
    }

    /** The same for labels that count from 0, so that only blanks and negative values are outside every cloud. */
    public static List<Boundary> fromZero(Grid grid, PixelBox search, Function<PixelBox, Map2D.PixelFunction> reader) {
        Map<Double, List<PixelBox>> runs = new TreeMap<>();
        int rows = Math.max(1, PIXELS_PER_BAND / search.width());
        for (int first = search.y(); first < search.endY(); first += rows) {
            Parallel.checkInterrupt();
            PixelBox band = new PixelBox(search.x(), first, search.width(), Math.min(rows, search.endY() - first));
            collectRuns(reader.apply(band), band, runs);
        }
        if (runs.isEmpty()) {
            throw new VirialException("The boundary is empty: the mask has no value above zero on the map. Mark the"
                    + " cloud's pixels with 1, or each cloud with its own number.");
        }
        return runs.entrySet().stream()
                .map(cloud -> fromRuns(grid, cloud.getValue()).named(LabelScheme.name(cloud.getKey())))
                .toList();
    }

    /** Receives a voxel of a cube of labels. */
    @FunctionalInterface
    public interface VoxelLabel {
        /** Takes a voxel with its label. A blank or a negative one is outside every cloud. */
        void at(int x, int y, int channel, double label);
    }

    /**
     * The clouds of a cube of labels, as sets of voxels. The labels are one row-major plane after another, and are read as
     * those of a map are.
     */
    public static List<Boundary> ofCube(Grid grid, int[] labels) {
        PixelBox box = grid.box();
        if (labels.length == 0 || labels.length % box.pixels() != 0) {
            throw new VirialException(
                    "The mask has " + labels.length + " values, but the grid has " + box + ". Give whole planes.");
        }
        LabelScheme scheme = new LabelScheme();
        scheme.add(Arrays.stream(labels).asDoubleStream().toArray(), 0, labels.length);
        int plane = (int) box.pixels();
        Map<String, Voxels> clouds = voxels(
                box,
                visitor -> IntStream.range(0, labels.length)
                        .forEach(i -> visitor.at(
                                box.x() + i % box.width(),
                                box.y() + i % plane / box.width(),
                                i / plane,
                                scheme.label(labels[i]))));
        return clouds.entrySet().stream()
                .map(cloud -> cloud.getValue().footprint(grid).named(cloud.getKey()))
                .toList();
    }

    /** The voxels of each label from 0 up that a scan visits, by name and in the labels' order. Only the labelled voxels are held. */
    public static Map<String, Voxels> voxels(PixelBox frame, Consumer<VoxelLabel> scan) {
        Map<Double, IntStream.Builder> cells = new TreeMap<>();
        scan.accept((x, y, channel, label) -> {
            if (label >= 0) {
                int cell = Heap.length(() -> "A cube of labels", channel * frame.pixels() + frame.index(x, y), 0);
                cells.computeIfAbsent(label + 0.0, absent -> IntStream.builder())
                        .add(cell);
            }
        });
        if (cells.isEmpty()) {
            throw new VirialException(
                    "The boundary is empty: the mask has no value above zero in the cube. Mark each cloud's voxels with its own number.");
        }
        Map<String, Voxels> clouds = new LinkedHashMap<>();
        cells.forEach((label, own) -> {
            int[] all = own.build().toArray();
            clouds.put(LabelScheme.name(label), voxelsOf(frame, all, 0, all.length));
        });
        return Collections.unmodifiableMap(clouds);
    }

    /** The voxels whose numbers, in the order of a FITS file, are a stretch of an array. */
    static Voxels voxelsOf(PixelBox frame, int[] cells, int start, int end) {
        int plane = (int) frame.pixels();
        return Voxels.of(frame, action -> {
            for (int i = start; i < end; i++) {
                action.at(
                        frame.x() + cells[i] % frame.width(),
                        frame.y() + cells[i] % plane / frame.width(),
                        cells[i] / plane);
            }
        });
    }

    private static void collectRuns(Map2D.PixelFunction labels, PixelBox band, Map<Double, List<PixelBox>> runs) {
        for (int y = band.y(); y < band.endY(); y++) {
            for (int x = band.x(); x < band.endX(); ) {
                int start = x;
                double label = labels.at(x++, y);
                if (label >= 0 && Double.isFinite(label)) {
                    while (x < band.endX() && labels.at(x, y) == label) {
                        x++;
                    }
                    runs.computeIfAbsent(label + 0.0, key -> new ArrayList<>())
                            .add(new PixelBox(start, y, x - start, 1));
                }
            }
            if (runs.size() > MOST_CLOUDS) {
                throw new VirialException(
                        "The mask has over " + MOST_CLOUDS + " distinct values. Give a map of labels, not of data.");
            }
        }
    }

    private static Boundary fromRuns(Grid grid, List<PixelBox> runs) {
        PixelBox box = runs.stream().reduce(PixelBox::union).orElseThrow();
        BitSet inside = new BitSet(Heap.length(() -> "A boundary of " + box, box.pixels(), 0));
        for (PixelBox run : runs) {
            int start = box.index(run.x(), run.y());
            inside.set(start, start + run.width());
        }
        return Boundary.where(grid, box, (x, y) -> inside.get(box.index(x, y)));
    }
}
