package org.virial.envelope.nonlocal;

import org.jspecify.annotations.Nullable;
import org.virial.envelope.Cutout;
import org.virial.map.PixelBox;
import org.virial.numeric.fft.CoarseAxis;
import org.virial.numeric.fft.Convolution;
import org.virial.numeric.fft.KernelSpectrum;
import org.virial.numeric.fft.SpectrumCache;
import org.virial.support.Parallel;

/**
 * For each wanted pixel of a box, the sum of all the others with the weights of a {@link HalfLaplacian}.
 *
 * <p>On a large box the weights are split in two (Brandt and Lubrecht 1990). One part is smooth everywhere, and is summed on a
 * coarse grid. The rest ends at a short distance, and so needs little padding and none of the far pixels.
 */
final class WeightedSums {
    /** Where the sharp part ends, in steps of the coarse grid. */
    private static final int STEPS_SMOOTHED = 16;

    /** Within that distance, the smooth part is so many terms of the series of 1/r³ in r², about that distance. */
    private static final int TERMS = 6;

    private enum Part {
        WHOLE,
        SHARP,
        SMOOTH
    }

    private final HalfLaplacian operator;
    private final SpectrumCache cache;
    private final int threads = Parallel.availableThreads();
    private final double radius;
    private final PixelBox box;
    private final PixelBox wanted;

    /** The pixels that are summed one by one. */
    private final PixelBox near;

    private final KernelSpectrum fine;
    private final @Nullable Coarse coarse;

    private record Coarse(CoarseAxis alongX, CoarseAxis alongY, KernelSpectrum kernel) {}

    WeightedSums(HalfLaplacian operator, PixelBox box, PixelBox wanted, SpectrumCache cache) {
        this.operator = operator;
        this.cache = cache;
        this.box = box;
        this.wanted = wanted;
        radius = STEPS_SMOOTHED * CoarseAxis.STEP * Math.max(1, operator.aspect());
        int reachX = (int) Math.ceil(radius);
        int reachY = (int) Math.ceil(radius / operator.aspect());
        PixelBox within = wanted.grow(reachX, reachY).intersect(box).orElseThrow();
        KernelSpectrum.Padding whole = period(box, box.width(), box.height());
        KernelSpectrum.Padding split = period(within, reachX, reachY);
        if (whole.points() < 2 * split.points()) {
            near = box;
            fine = spectrum(Part.WHOLE, whole);
            coarse = null;
        } else {
            near = within;
            fine = spectrum(Part.SHARP, split);
            CoarseAxis alongX = new CoarseAxis(box.width());
            CoarseAxis alongY = new CoarseAxis(box.height());
            KernelSpectrum.Padding period = KernelSpectrum.Padding.ofPeriod(2 * alongX.nodes - 2, 2 * alongY.nodes - 2);
            coarse = new Coarse(alongX, alongY, spectrum(Part.SMOOTH, period));
        }
    }

    /** The period at which no pixel of the source wraps around to within a kernel's reach of a wanted one. */
    private KernelSpectrum.Padding period(PixelBox source, int reachX, int reachY) {
        int farthestX = Math.max(wanted.endX() - source.x(), source.endX() - wanted.x()) - 1;
        int farthestY = Math.max(wanted.endY() - source.y(), source.endY() - wanted.y()) - 1;
        return KernelSpectrum.Padding.ofPeriod(
                Math.max(source.width(), farthestX + Math.min(farthestX, reachX)),
                Math.max(source.height(), farthestY + Math.min(farthestY, reachY)));
    }

    private KernelSpectrum spectrum(Part part, KernelSpectrum.Padding period) {
        KernelSpectrum.Kernel kernel = (x, y, z) -> switch (part) {
            case WHOLE -> operator.weight(x, y);
            case SHARP -> squared(x, y) < radius * radius ? operator.weight(x, y) - smooth(squared(x, y)) : 0;
            case SMOOTH -> smooth(squared(CoarseAxis.STEP * x, CoarseAxis.STEP * y));
        };
        return cache.get(part, period, operator.aspect(), () -> new KernelSpectrum(period, kernel, threads));
    }

    private double squared(double x, double y) {
        return x * x + y * operator.aspect() * y * operator.aspect();
    }

    private double smooth(double squared) {
        double deficit = 1 - squared / (radius * radius);
        if (deficit <= 0) {
            return 1 / (squared * Math.sqrt(squared));
        }
        double sum = 1;
        for (int term = TERMS - 1; term > 0; term--) {
            sum = 1 + sum * deficit * (term + 0.5) / term;
        }
        return sum / (radius * radius * radius);
    }

    /** The sums at the wanted pixels, from the values of the whole box. */
    double[] apply(double[] values) {
        double[] nearby = near.equals(box) ? values : Cutout.crop(values, box, near);
        double[] all = Convolution.apply(fine, nearby, near.width(), near.height(), 1, threads);
        double[] sums = near.equals(wanted) ? all : Cutout.crop(all, near, wanted);
        addSmoothPart(values, wanted, sums);
        return sums;
    }

    /** The adjoint: the sums over the whole box, from values at the wanted pixels alone. */
    double[] spread(double[] values) {
        double[] all = Convolution.apply(fine, padded(values, wanted, near), near.width(), near.height(), 1, threads);
        double[] sums = padded(all, near, box);
        addSmoothPart(padded(values, wanted, box), box, sums);
        return sums;
    }

    private void addSmoothPart(double[] values, PixelBox target, double[] sums) {
        if (coarse != null) {
            double[] gathered = coarse.alongY.gather(coarse.alongX.gather(values, threads), threads);
            double[] nodes =
                    Convolution.apply(coarse.kernel, gathered, coarse.alongX.nodes, coarse.alongY.nodes, 1, threads);
            double[] columns = new double[target.width() * coarse.alongY.nodes];
            coarse.alongX.scatter(nodes, target.x() - box.x(), columns, threads);
            coarse.alongY.scatter(columns, target.y() - box.y(), sums, threads);
        }
    }

    private static double[] padded(double[] values, PixelBox part, PixelBox whole) {
        double[] padded = new double[whole.width() * whole.height()];
        for (int row = 0; row < part.height(); row++) {
            System.arraycopy(values, row * part.width(), padded, whole.index(part.x(), part.y() + row), part.width());
        }
        return padded;
    }
}
