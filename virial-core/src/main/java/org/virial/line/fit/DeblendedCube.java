package org.virial.line.fit;

import java.util.Arrays;
import java.util.List;
import org.virial.map.PixelBox;
import org.virial.map.Spectra;
import org.virial.support.Heap;
import org.virial.unit.Unit;

/** The fitted lines of a cube as single Gaussians. Its channels rise, and span every velocity at which a line was looked for. */
public record DeblendedCube(FittedSpectra source, Unit unit) implements Spectra {
    /** In dispersions. */
    private static final double REACH = 4.5;

    private FitBand band() {
        return source.fitter().bands.get(0);
    }

    @Override
    public int channels() {
        return (int) Math.round((band().highest() - band().lowest()) / band().width());
    }

    @Override
    public double velocity(double channel) {
        return band().lowest() + (channel + 0.5) * band().width();
    }

    @Override
    public double[] read(PixelBox box) {
        int channels = channels();
        double[] spectra =
                new double[Heap.length(() -> "The fitted spectra of " + box, box.pixels() * channels, Double.BYTES)];
        boolean[] every = new boolean[(int) box.pixels()];
        Arrays.fill(every, true);
        List<PixelFit> fits = source.fitsOf(box.x(), box.y(), box.width(), every);
        for (int pixel = 0; pixel < every.length; pixel++) {
            for (FittedLine line : fits.get(pixel).lines()) {
                double centre = (line.velocity() - velocity(0)) / band().width();
                // A line narrower than a channel would flicker as its centre moves between two of them.
                double own = line.dispersion() / band().width();
                double blurred = Math.sqrt(own * own + band().blur());
                double width = Math.max(1, blurred);
                for (int channel = (int) Math.max(0, Math.ceil(centre - REACH * width));
                        channel < channels && channel <= centre + REACH * width;
                        channel++) {
                    spectra[pixel * channels + channel] +=
                            line.peak() * own / blurred * Math.exp(-0.5 * Math.pow((channel - centre) / width, 2));
                }
            }
        }
        return spectra;
    }
}
