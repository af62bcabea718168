package org.virial.envelope.nonlocal;

import org.virial.diagnostic.VirialException;
import org.virial.map.Grid;
import org.virial.map.PixelBox;
import org.virial.numeric.fft.SpectrumCache;
import org.virial.numeric.solve.ConjugateGradient;
import org.virial.support.Stretches;
import org.virial.support.Text;

/**
 * The weights of the operator (−∇²)^½ on a grid: 1/r³ for every other pixel, with r in pixel widths, and an extra
 * weight on the four nearest that stands for the singular cell.
 *
 * @param aspect a pixel's height over its width
 * @param extraX the extra weight of the two neighbours along x; 0.975066 for square pixels
 * @param extraY the same along y
 * @param total the sum of all weights over the infinite plane; 12.933887 for square pixels
 */
record HalfLaplacian(double aspect, double extraX, double extraY, double total) {
    private static final double MOST_OBLONG = 4;

    private static final double GAMMA_5_4 = 0.906402477055477;
    private static final double GAMMA_3_4 = 1.2254167024651776;
    static final HalfLaplacian SQUARE = compute(1);

    static HalfLaplacian on(Grid grid) {
        if (Math.max(grid.pixelAspect(), 1 / grid.pixelAspect()) > MOST_OBLONG) {
            throw new VirialException("The method nonlocal takes pixels up to " + Text.number(MOST_OBLONG)
                    + " times as long as wide, and the map has " + grid + ". Regrid it, or use the method abel.");
        }
        return of(grid.pixelAspect());
    }

    static HalfLaplacian of(double aspect) {
        return aspect == 1 ? SQUARE : compute(aspect);
    }

    /**
     * The extra weights make the sum equal the integral for any quadratic. Both diverge, so they are compared under the
     * smooth cut-off exp(−(r/L)⁴), whose effect on their difference falls as L⁻⁴.
     */
    private static HalfLaplacian compute(double aspect) {
        double cutoff = 24 * Math.max(1, aspect);
        double plain = 0;
        double alongX = 0;
        double alongY = 0;
        for (int j = 0; j * aspect < 2.5 * cutoff; j++) {
            for (int i = j == 0 ? 1 : 0; i < 2.5 * cutoff; i++) {
                double xx = (double) i * i;
                double yy = j * aspect * j * aspect;
                double scaled = (xx + yy) / (cutoff * cutoff);
                double weight =
                        (i == 0 || j == 0 ? 2 : 4) * Math.exp(-scaled * scaled) / ((xx + yy) * Math.sqrt(xx + yy));
                plain += weight;
                alongX += weight * xx;
                alongY += weight * yy;
            }
        }
        double integral = Math.PI * cutoff * GAMMA_5_4 / aspect;
        double extraX = (integral - alongX) / 2;
        double extraY = (integral - alongY) / (2 * aspect * aspect);
        double beyond = 2 * Math.PI * GAMMA_3_4 / (aspect * cutoff);
        return new HalfLaplacian(aspect, extraX, extraY, plain + beyond + 2 * extraX + 2 * extraY);
    }

    double weight(int x, int y) {
        if (x + y == 0) {
            return 0;
        }
        double squared = (double) x * x + y * aspect * y * aspect;
        return 1 / (squared * Math.sqrt(squared)) + (x + y > 1 ? 0 : x == 1 ? extraX : extraY);
    }

    /**
     * The values, zero but for the pixels where {@code free} is 1, whose image under the operator is {@code rightSide} there.
     * A {@link BlurPreconditioner} guides the iteration, so its steps hardly grow with the cloud.
     */
    double[] solve(double[] free, double[] rightSide, PixelBox box, SpectrumCache cache, double tolerance) {
        WeightedSums forward = new WeightedSums(this, box, box, cache);

        return new ConjugateGradient("The nonlocal envelope", tolerance, 200 + box.width() + box.height())
                .solve(
                        vector -> {
                            double[] image = forward.apply(vector);
                            Stretches.run(image.length, (start, end) -> {
                                for (int i = start; i < end; i++) {
                                    image[i] = free[i] * (total * vector[i] - image[i]);
                                }
                            });
                            return image;
                        },
                        new BlurPreconditioner(this, free, box.width())::estimate,
                        rightSide,
                        free);
    }
}
