package org.virial.estimator;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import org.virial.diagnostic.VirialException;
import org.virial.envelope.Cutout;
import org.virial.map.Beam;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.numeric.Sums;
import org.virial.numeric.fft.Convolution;
import org.virial.numeric.fft.KernelSpectrum;
import org.virial.numeric.fft.PairSum;
import org.virial.numeric.fft.Rows;
import org.virial.numeric.fft.SpectrumCache;
import org.virial.support.Heap;
import org.virial.support.Parallel;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Constants;
import org.virial.unit.Unit;

/**
 * A cloud's gravitational energy from its column density (Singh, Matzner and Jumper 2019, §2.1, equation 4).
 *
 * <p>W_2D = −(G/π) Σᵢ Σⱼ mᵢ mⱼ ⟨1/r⟩ᵢⱼ over all ordered pairs of pixels, i = j included, where ⟨1/r⟩ is the mean over two
 * uniform pixels. The sheet is isolated, and the sum is exact to about 1e-10 for the map as given. Averaged over
 * viewing angles, W_2D equals the three-dimensional energy.
 *
 * <p>The map must have no blank and no negative value; a decomposer's Σ_cl never has. A number column is turned into mass by {@link Map2D#asMass}. An instance keeps a bounded cache of kernel spectra, so reuse it. It is safe
 * across threads, and an interrupt ends a call with a {@link CancellationException}.
 */
public final class SheetGravity {
    private static final int MOST_PIXELS_SUMMED_DIRECTLY = 1500;

    /** The direct sum also works out the kernel for each pixel of the cloud's box, and does so on one thread. */
    private static final int LARGEST_BOX_SUMMED_DIRECTLY = 10_000;

    /** The largest factor by which the beam correction is trusted to raise |W|. */
    private static final double LARGEST_BEAM_CORRECTION = 1.6;

    private final double gravitationalConstant;
    private final int threads;
    private final SpectrumCache cache = new SpectrumCache();

    private SheetGravity(double gravitationalConstant, int threads) {
        this.gravitationalConstant = Require.positive("The gravitational constant", gravitationalConstant);
        this.threads = Require.threads(threads);
    }

    /** The physical G, and all processors. */
    public static SheetGravity withDefaults() {
        return new SheetGravity(Constants.GRAVITATIONAL_CONSTANT, Parallel.availableThreads());
    }

    /** Sets G, for a simulation in code units. */
    public SheetGravity withGravitationalConstant(double value) {
        return new SheetGravity(value, threads);
    }

    /** Sets the most threads that one call uses. The result's bits do not depend on it. */
    public SheetGravity withThreads(int count) {
        return new SheetGravity(gravitationalConstant, count);
    }

    /** G in pc km² s⁻² M☉⁻¹. */
    public double gravitationalConstant() {
        return gravitationalConstant;
    }

    /** W_2D in M☉ km² s⁻²: negative, or zero for a map without mass. */
    public double energy(Map2D column) {
        return Parallel.limitedTo(threads, () -> energyOfMass(column.asMass()));
    }

    private double energyOfMass(Map2D map) {
        MassBox.Extent mass = MassBox.of(map).orElse(null);
        if (mass == null) {
            return 0;
        }
        Map2D cloud = map.crop(mass.box());
        return mass.pixels() <= MOST_PIXELS_SUMMED_DIRECTLY && mass.box().pixels() <= LARGEST_BOX_SUMMED_DIRECTLY
                ? directEnergy(cloud)
                : spectralEnergy(cloud);
    }

    double directEnergy(Map2D cloud) {
        Grid grid = cloud.grid();
        return toEnergy(grid, DirectPairSum.of(PixelPairKernel.of(grid.pixelAspect()), cloud));
    }

    double spectralEnergy(Map2D cloud) {
        Grid grid = cloud.grid();
        return toEnergy(grid, PairSum.of(spectrum(grid, 0), rows(cloud), grid.width(), grid.height(), threads));
    }

    /**
     * The factor by which |W_2D| would be larger with no beam. This is an extension of the paper's method.
     *
     * <p>The map is smoothed until the beam's area is 1.25 and 1.5 times its own, and W⁻² is extrapolated to no beam by a
     * parabola in that area. Structure far below the beam is not recovered.
     *
     * @return empty if the cloud is too small: the radius of its pixels with mass is under the beam's FWHM, or |W| would
     *     rise by over 60%
     */
    public OptionalDouble beamFactor(Map2D column, Beam beam) {
        Map2D cloud = withoutEmptyMargins(column).orElse(null);
        if (cloud == null
                || Boundary.where(cloud.grid(), (x, y) -> cloud.get(x, y) > 0).radius(cloud.grid()) < beam.fwhm()) {
            return OptionalDouble.empty();
        }
        Grid grid = cloud.grid();
        PairSum.Smoothing quarter = quarterOfCovariance(beam, grid);
        // Four widths of the twice-smoothed pair's spread keep it from wrapping around.
        int margin = (int) Math.ceil(8 * Math.sqrt(Math.max(quarter.xx(), quarter.yy())));
        double[] sums =
                PairSum.smoothed(spectrum(grid, margin), rows(cloud), grid.width(), grid.height(), quarter, threads);
        // Lagrange's weights for the value at 0 from 1, 1.25 and 1.5.
        double inverseSquare = 15 - 24 * Math.pow(sums[0] / sums[1], 2) + 10 * Math.pow(sums[0] / sums[2], 2);
        double factor = 1 / Math.sqrt(inverseSquare);
        return factor >= 1 && factor <= LARGEST_BEAM_CORRECTION ? OptionalDouble.of(factor) : OptionalDouble.empty();
    }

    /** W_2D of a cloud that has been separated from its envelope. It allows for sheared pixels. */
    public double energy(MeasuredCloud cloud) {
        return energy(cloud.column()) * Shear.factor(cloud);
    }

    private static PairSum.Smoothing quarterOfCovariance(Beam beam, Grid grid) {
        double major = Math.pow(beam.major().inParsecs() / Beam.FWHM_PER_SIGMA, 2) / 4;
        double minor = Math.pow(beam.minor().inParsecs() / Beam.FWHM_PER_SIGMA, 2) / 4;
        double cos = Math.cos(Math.toRadians(beam.angleDegrees()));
        double sin = Math.sin(Math.toRadians(beam.angleDegrees()));
        double area = grid.pixelArea();
        return new PairSum.Smoothing(
                (major * cos * cos + minor * sin * sin) * grid.pixelAspect() / area,
                (major - minor) * cos * sin / area,
                (major * sin * sin + minor * cos * cos) / grid.pixelAspect() / area);
    }

    /**
     * The sheet's potential ψ in km² s⁻², averaged over each pixel of the map's grid. W_2D = (1/π) Σᵢ mᵢ ψᵢ.
     */
    public Map2D potential(Map2D column) {
        Grid grid = column.grid();
        if (withoutEmptyMargins(column).isEmpty()) {
            return Map2D.constant(grid, Unit.KM2_PER_S2, 0);
        }
        return Map2D.of(grid, Unit.KM2_PER_S2, signedPotential(column.asMass(), grid.box()));
    }

    /** The potential over a part of a map in M☉ pc⁻², which may be negative. The smaller that part, the less padding it takes. */
    double[] signedPotential(Map2D column, PixelBox part) {
        Grid grid = column.grid();
        PixelBox box = grid.box();
        KernelSpectrum.Padding period = KernelSpectrum.Padding.ofPeriod(
                Math.max(box.width(), 2 * (Math.max(part.endX() - box.x(), box.endX() - part.x()) - 1)),
                Math.max(box.height(), 2 * (Math.max(part.endY() - box.y(), box.endY() - part.y()) - 1)));
        double[] sums = Cutout.crop(
                Convolution.apply(spectrum(grid, period, 4), column.toArray(), grid.width(), grid.height(), 1, threads),
                box,
                part);
        Sums.scale(sums, -gravitationalConstant * grid.pixelHeight().inParsecs());
        return sums;
    }

    private double toEnergy(Grid grid, double pairSum) {
        double energy = -gravitationalConstant
                / Math.PI
                * grid.pixelArea()
                * grid.pixelHeight().inParsecs()
                * pairSum;
        if (!Double.isFinite(energy)) {
            throw new VirialException(
                    "The gravitational energy overflows. Check the column's unit and the pixel size.");
        }
        return energy;
    }

    private KernelSpectrum spectrum(Grid grid, int margin) {
        return spectrum(grid, KernelSpectrum.Padding.of(grid.width() + margin, grid.height() + margin, 1), 1);
    }

    private KernelSpectrum spectrum(Grid grid, KernelSpectrum.Padding padding, int mapCopies) {
        Heap.require(
                () -> "The gravity of " + grid.box(),
                Convolution.workBytes(padding, grid.height())
                        + 8.0 * mapCopies * (double) grid.box().pixels());
        return cache.get(padding, grid.pixelAspect(), () -> {
            PixelPairKernel kernel = PixelPairKernel.of(grid.pixelAspect());
            return new KernelSpectrum(padding, (x, y, z) -> kernel.at(x, y), threads);
        });
    }

    private static Rows rows(Map2D map) {
        return (row, target) -> map.copyRow(map.grid().box().y() + row, target, 0);
    }

    /** The map cropped to its mass, once every value is checked. */
    private Optional<Map2D> withoutEmptyMargins(Map2D column) {
        Map2D map = column.asMass();
        return Parallel.limitedTo(threads, () -> MassBox.of(map)).map(mass -> map.crop(mass.box()));
    }

    @Override
    public String toString() {
        return "SheetGravity: G = " + Text.number(gravitationalConstant) + " pc km2 s-2 Msun-1, " + threads
                + " threads";
    }
}
