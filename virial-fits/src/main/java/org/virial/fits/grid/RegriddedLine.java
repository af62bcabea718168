package org.virial.fits.grid;

import org.virial.fits.image.Plane;
import org.virial.map.PixelBox;
import org.virial.support.Parallel;

/** A line's velocity and dispersion on a box of the column's grid. Velocity differences within a pixel add to its dispersion. */
public final class RegriddedLine {
    public final double[] velocity;
    public final double[] dispersion;

    public RegriddedLine(InputMap centres, InputMap widths, PixelBox box) {
        if (centres.registration().isSameGrid() && widths.registration().isSameGrid()) {
            velocity = centres.average(box);
            dispersion = widths.average(box);
            return;
        }
        velocity = Plane.newArray(box);
        dispersion = Plane.newArray(box);
        Sampler centre = centres.sampler(box);
        Sampler width = widths.sampler(box);
        int samples = Math.max(
                centres.registration().samplesAcross(box), widths.registration().samplesAcross(box));
        for (int y = box.y(); y < box.endY(); y++) {
            Parallel.checkInterrupt();
            for (int x = box.x(); x < box.endX(); x++) {
                average(centre, width, samples, x, y, box.index(x, y));
            }
        }
    }

    private void average(Sampler centres, Sampler widths, int samples, int x, int y, int index) {
        int count = 0;
        double mean = 0;
        double squares = 0;
        for (int v = 0; v < samples; v++) {
            for (int u = 0; u < samples; u++) {
                double centre = centres.at(x, y, (u + 0.5) / samples, (v + 0.5) / samples);
                double width = widths.at(x, y, (u + 0.5) / samples, (v + 0.5) / samples);
                if (Double.isFinite(centre + width)) {
                    double change = centre - mean;
                    mean += change / ++count;
                    squares += width * width + change * (centre - mean);
                }
            }
        }
        boolean covered = count >= InputMap.LEAST_COVERAGE * samples * samples;
        velocity[index] = covered ? mean : Double.NaN;
        dispersion[index] = covered ? Math.sqrt(squares / count) : Double.NaN;
    }
}
