package org.virial.fits.cube;

import java.util.function.IntToDoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.virial.fits.SpectralCube;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.virial.fits.image.FitsImage;
import org.virial.fits.image.Plane;
import org.virial.map.PixelBox;
import org.virial.numeric.Channels;
import org.virial.repair.CubeFaults;
import org.virial.repair.FillValues;
import org.virial.support.Parallel;
import org.virial.support.Text;
import org.virial.unit.Unit;

/** The voxels of a spectral cube, whatever the order of its axes, with fill values as blanks. A small one is held in memory. */
public final class CubeFile {
    private static final int MOST_VOXELS_KEPT = 1 << 22;
    private static final int FEWEST_VOXELS_SHARED = 1 << 17;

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
        if (voxels
                <= Math.min(
                        Runtime.getRuntime().maxMemory() / 8 / Double.BYTES,
                        image.isPacked() ? 1 << 28 : MOST_VOXELS_KEPT)) {
            double[] values = image.readLayers(axis.axis());
            kept = values;
            fill = fillOf(
                    box.height() * axis.channels(),
                    (first, rows) -> Arrays.copyOfRange(values, first * box.width(), (first + rows) * box.width()));
            if (fill.found() || fill.isSampled()) {
                fill.blank(values);
            }
        } else {
            kept = null;
            fill = fillOf(box.height(), this::rowsOfMiddleChannel);
        }
    }

    private FillValues fillOf(int rows, FillValues.RowReader reader) {
        return new FillValues(
                image.box().width(), rows, reader, false, image.floatingBlank().orElse(Double.NaN));
    }

    private double[] rowsOfMiddleChannel(int first, int rows) {
        PixelBox band = new PixelBox(0, first, image.box().width(), rows);
        double[] values = Plane.newArray(band);
        image.visit(
                band,
                axis.axis(),
                axis.channels() / 2,
                axis.channels() / 2 + 1,
                (x, y, channel, value) -> values[band.index(x, y)] = value);
        return values;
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
        return fill.describe() + (fill.found() && kept == null ? " in its middle channel" : "");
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

    /** Sets the start of each channel's array to a box's pixels, in row-major order. */
    public void readPlanes(PixelBox box, double[][] planes) {
        if (kept != null) {
            PixelBox whole = image.box();
            for (int channel = 0; channel < planes.length; channel++) {
                for (int y = box.y(); y < box.endY(); y++) {
                    int start = channel * (int) whole.pixels() + whole.index(box.x(), y);
                    System.arraycopy(kept, start, planes[channel], box.index(box.x(), y), box.width());
                }
            }
            return;
        }
        // A packed file, or one in another order, is read quickest from start to end.
        int parts = image.isPacked() || !image.hasWholePlanes() || box.pixels() * planes.length < FEWEST_VOXELS_SHARED
                ? 1
                : Parallel.availableThreads();
        Parallel.run(parts, parts, () -> part -> {
            int first = (int) ((long) part * planes.length / parts);
            int end = (int) ((part + 1L) * planes.length / parts);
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
    public Channels channelsOf(SpectralCube request) { return channelsOf(request, axis.channels(), axis::velocity); }

    /** Those of the same range on another axis. */
    public static Channels channelsOf(SpectralCube request, int channels, IntToDoubleFunction velocity) {
        return request.velocityRange().map(range -> Channels.between(channels, velocity, range.low(), range.high())).orElse(new Channels(0, channels - 1));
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
