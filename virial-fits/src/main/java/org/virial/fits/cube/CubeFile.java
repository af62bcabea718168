package org.virial.fits.cube;

import java.util.AbstractList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.virial.fits.SpectralCube;
import org.virial.fits.image.FitsImage;
import org.virial.map.PixelBox;
import org.virial.numeric.Channels;
import org.virial.repair.CubeFaults;
import org.virial.repair.FillValues;
import org.virial.support.Heap;
import org.virial.support.Parallel;
import org.virial.support.Text;
import org.virial.unit.Unit;

/** The voxels of a spectral cube, whatever the order of its axes, with fill values as blanks. A small one is held in memory. */
public final class CubeFile {
    private static final int MOST_VOXELS_KEPT = 1 << 22;
    private static final int FEWEST_VOXELS_SHARED = 1 << 17;
    private static final int VOXELS_PER_BAND = 1 << 18;
    private static final int SAMPLED_BANDS = 4;

    public final FitsImage image;
    public final SpectralAxis axis;
    private final FillValues fill;
    private final double @Nullable [] kept;
    private @Nullable CubeFaults faults;

    public CubeFile(FitsImage image, SpectralCube request) {
        this.image = image;
        axis = SpectralAxis.of(image, request);
        PixelBox box = image.box();
        long voxels = box.pixels() * axis.channels();
        // A packed cube is worth more room, since each read unpacks it again.
        boolean fits = voxels
                <= Math.min(
                        Runtime.getRuntime().maxMemory() / 8 / Double.BYTES,
                        image.isPacked() ? 1 << 28 : MOST_VOXELS_KEPT);
        kept = fits ? image.readLayers(axis.axis()) : null;
        int rowLength = Heap.length(() -> "A row of its spectra", (long) box.width() * axis.channels(), Double.BYTES);
        fill = new FillValues(
                rowLength,
                box.height(),
                sample(image, axis, kept),
                false,
                image.floatingBlank().orElse(Double.NaN));
        if (kept != null && (fill.found() || fill.isSampled())) {
            fill.blank(kept);
        }
    }

    /** Bands of the sky's rows, each through all channels: all of a small cube, and a few of a large one. The heap has no say in which. */
    private static List<double[]> sample(FitsImage image, SpectralAxis axis, double @Nullable [] kept) {
        PixelBox box = image.box();
        int rows = Math.max(1, VOXELS_PER_BAND / (box.width() * axis.channels()));
        int all = (box.height() - 1) / rows + 1;
        int taken = FillValues.isJudgedWhole(box.pixels() * axis.channels()) ? all : Math.min(all, SAMPLED_BANDS);
        List<double[]> bands = new AbstractList<>() {
            @Override
            public double[] get(int index) {
                int first = rows * (int) ((index + 0.5) * all / taken);
                PixelBox band = new PixelBox(0, first, box.width(), Math.min(rows, box.height() - first));
                int area = (int) band.pixels();
                double[] values = new double[area * axis.channels()];
                if (kept == null) {
                    image.visit(
                            band,
                            axis.axis(),
                            0,
                            axis.channels(),
                            (x, y, channel, value) -> values[channel * area + band.index(x, y)] = value);
                } else {
                    IntStream.range(0, axis.channels())
                            .forEach(channel -> System.arraycopy(
                                    kept,
                                    channel * (int) box.pixels() + box.index(0, first),
                                    values,
                                    channel * area,
                                    area));
                }
                return values;
            }

            @Override
            public int size() {
                return taken;
            }
        };
        // A sample is read only once. A whole cube may not fit in memory, so it is read again for each pass.
        return taken < all ? List.copyOf(bands) : bands;
    }

    /** The faults of the stored values. They are found when they are first needed. */
    public synchronized CubeFaults faults() {
        if (faults == null) {
            faults = new CubeFaults(new StoredVoxels(this, Unit.OF_THE_MAP), image.box());
        }
        return faults;
    }

    /** The fill values that were seen, or the empty string. */
    public String describeFill() {
        return fill.describe();
    }

    /** Visits the voxels of a box. Each pixel's channels come in rising order. */
    public void visit(PixelBox box, Channels channels, FitsImage.VoxelVisitor visitor) {
        if (kept == null) {
            image.visit(
                    box,
                    axis.axis(),
                    channels.first(),
                    channels.last() + 1,
                    (x, y, channel, value) -> visitor.visit(x, y, channel, fill.blank(value)));
            return;
        }
        PixelBox whole = image.box();
        for (int channel = channels.first(); channel <= channels.last(); channel++) {
            Parallel.checkInterrupt();
            for (int y = box.y(); y < box.endY(); y++) {
                int row = channel * (int) whole.pixels() + whole.index(0, y);
                for (int x = box.x(); x < box.endX(); x++) {
                    visitor.visit(x, y, channel, kept[row + x]);
                }
            }
        }
    }

    /** Sets the start of each channel's array to a box's pixels, in row-major order. An empty array skips its channel. */
    public void readPlanes(PixelBox box, double[][] planes) {
        if (kept != null) {
            PixelBox whole = image.box();
            for (int channel = 0; channel < planes.length; channel++) {
                for (int y = box.y(); y < box.endY() && planes[channel].length > 0; y++) {
                    int start = channel * (int) whole.pixels() + whole.index(box.x(), y);
                    System.arraycopy(kept, start, planes[channel], box.index(box.x(), y), box.width());
                }
            }
            return;
        }
        // A packed file, or one in another order, is read quickest from start to end.
        int[] wanted = IntStream.range(0, planes.length)
                .filter(channel -> planes[channel].length > 0)
                .toArray();
        int parts = image.isPacked() || !image.hasWholePlanes() || box.pixels() * wanted.length < FEWEST_VOXELS_SHARED
                ? 1
                : Math.min(wanted.length, Parallel.availableThreads());
        Parallel.run(parts, parts, () -> part -> {
            int first = wanted[part * wanted.length / parts];
            int end = wanted[(part + 1) * wanted.length / parts - 1] + 1;
            image.readLayers(box, axis.axis(), first, end, layer -> planes[layer], layer -> fill.blank(planes[layer]));
        });
    }

    /** Visits the voxels of a box that lie above a level. */
    public void visitAbove(double level, PixelBox box, Channels channels, FitsImage.VoxelVisitor visitor) {
        if (kept == null) {
            visit(box, channels, (x, y, channel, value) -> {
                if (value > level) {
                    visitor.visit(x, y, channel, value);
                }
            });
            return;
        }
        PixelBox whole = image.box();
        for (int channel = channels.first(); channel <= channels.last(); channel++) {
            Parallel.checkInterrupt();
            for (int y = box.y(); y < box.endY(); y++) {
                int row = channel * (int) whole.pixels() + whole.index(0, y);
                for (int x = box.x(), end = box.endX(); x < end; x++) {
                    if (kept[row + x] > level) {
                        visitor.visit(x, y, channel, kept[row + x]);
                    }
                }
            }
        }
    }

    public Channels allChannels() {
        return new Channels(0, axis.channels() - 1);
    }

    /** The channels of a request's velocity range. */
    public Channels channelsOf(SpectralCube request) {
        return channelsOf(request, axis.channels(), axis::velocity);
    }

    /** Those of the same range on another axis. */
    public static Channels channelsOf(SpectralCube request, int channels, IntToDoubleFunction velocity) {
        return request.velocityRange()
                .map(range -> Channels.between(channels, velocity, range.low(), range.high()))
                .orElse(new Channels(0, channels - 1));
    }

    public String describe(Channels channels) {
        return axis.description() + "; " + channels.count() + " channels of " + Text.number(axis.width())
                + " km/s, from " + Text.number(axis.velocity(channels.first())) + " to "
                + Text.number(axis.velocity(channels.last())) + " km/s"
                + (axis.redshiftFactor(channels.middle()) == 1
                        ? ""
                        : "; widths and brightness are brought to the rest frame, at z = "
                                + Text.number(axis.redshiftFactor(channels.middle()) - 1));
    }
}
