package org.virial.line.moments;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.map.Boundary;
import org.virial.map.Excitation;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.map.VelocityRange;
import org.virial.numeric.Channels;
import org.virial.numeric.Order;
import org.virial.support.Text;
import org.virial.unit.ThinLte;
import org.virial.unit.Unit;

/** Turns each voxel around a cloud into what it would be if the line were thin: T becomes −ΔJ ln(1 − T/ΔJ), where ΔJ is the brightness of an opaque line. */
public final class OpticalDepth implements PreparedCube.Correction {
    /** Nearer than this to an opaque line, an error of the temperature decides the column. */
    private static final double MOST_FILLED = 0.95;

    /** In K. Any colder line could not be seen against the background. */
    private static final double COLDEST = 2.8;

    private final Grid grid;
    private final double[] kelvin;

    /** ΔJ in the cube's unit, at each pixel and for those beyond the grid. */
    private final double[] opaque;

    private final double usualOpaque;

    /** In the cube's unit. */
    private final double[] peaks;

    /** The share of the cloud's peaks, weighted by their heights, that are too bright to be corrected. */
    private final double saturated;

    /** @param line the cloud's channels */
    OpticalDepth(PreparedCube cube, Excitation excitation, Grid grid, Boundary boundary, Channels line) {
        if (cube.spectra.unit().kind() != Unit.Kind.TEMPERATURE) {
            throw VirialException.of(
                    "The correction for optical depth needs the cube in K, and its unit is not known to be that. State it",
                    Remedy.CUBE_UNIT,
                    ".");
        }
        this.grid = grid;
        PixelBox box = grid.box();
        double toKelvin = cube.spectra.unit().toBase(1) * cube.spectra.restFrameBrightness(line.middle());
        DoubleUnaryOperator opaqueAt =
                temperature -> ThinLte.opaqueBrightness(excitation.restHertz(), temperature) / toKelvin;
        peaks = new double[(int) box.pixels()];
        cube.over(box, line::contains)
                .forEach((pixel, spectrum) ->
                        peaks[pixel] = spectrum[line.peak(spectrum)] > 0 ? spectrum[line.peak(spectrum)] : 0);
        double[] given = excitation
                .kelvin()
                .over(
                        box,
                        VelocityRange.between(
                                cube.axis.at(line.first() - 0.5), cube.axis.at(line.last() + 0.5), Unit.KM_PER_S));
        double[] known = Arrays.stream(given)
                .map(value -> value >= COLDEST && value <= 1e4 ? value : Double.NaN)
                .toArray();
        double usual = Order.medianOfFinite(boundary.valuesOf(Map2D.of(grid, Unit.KELVIN, known)));
        if (Double.isNaN(usual)) {
            throw new VirialException("The cloud has no excitation temperature: "
                    + (excitation.isEstimate()
                            ? "12CO is not detected there within its velocities."
                            : "the map of it is blank there."));
        }
        kelvin = IntStream.range(0, known.length)
                .mapToDouble(i -> Double.isNaN(known[i])
                                || (excitation.isEstimate()
                                        && peaks[i] > MOST_FILLED * opaqueAt.applyAsDouble(known[i]))
                        ? usual
                        : known[i])
                .toArray();
        opaque = Arrays.stream(kelvin).map(opaqueAt).toArray();
        usualOpaque = opaqueAt.applyAsDouble(usual);
        double[] sums = new double[2];
        boundary.forEach((x, y) ->
                sums[peaks[box.index(x, y)] > MOST_FILLED * opaqueAt(x, y) ? 1 : 0] += peaks[box.index(x, y)]);
        saturated = sums[1] > 0 ? sums[1] / (sums[0] + sums[1]) : 0;
    }

    private double opaqueAt(int x, int y) {
        return grid.box().contains(x, y) ? opaque[grid.box().index(x, y)] : usualOpaque;
    }

    @Override
    public double of(int x, int y, int channel, double value) {
        double most = opaqueAt(x, y);
        return most * depthOf(value / most);
    }

    private static double depthOf(double filled) {
        return -Math.log1p(-Math.min(MOST_FILLED, filled));
    }

    /** By what factor the correction has raised the noise of a voxel, from its corrected value. */
    double gain(int x, int y, double thin) {
        return thin > 0 ? Math.exp(thin / opaqueAt(x, y)) : 1;
    }

    /** The column for each K km/s at a pixel's own temperature, over that of a conversion. */
    double columnOver(ThinLte lte, int x, int y) {
        return lte.at(kelvin[grid.box().index(x, y)]).h2PerIntensity() / lte.h2PerIntensity();
    }

    @Override
    public Optional<Caveat> account() {
        return Optional.of(saturated)
                .filter(share -> share > 0)
                .map(share -> new Caveat(
                                Caveat.Kind.OPTICALLY_THICK,
                                "In the pixels that give " + Text.percent(share)
                                        + " of the cloud's brightness, the line is as bright as its excitation temperature allows. Its optical depth was held at 3 there. Check that temperature, or use a rarer isotopologue.")
                        .orAlphaTimes(1 / (1 + (Caveat.UNKNOWN_FACTOR - 1) * share * share)));
    }

    /** The excitation temperature that each pixel was corrected with. */
    public Map2D temperature() {
        return Map2D.of(grid, Unit.KELVIN, kelvin);
    }

    /** The optical depth at the peak of each pixel's line. */
    public Map2D atPeak() {
        return Map2D.generate(
                grid, Unit.OF_THE_MAP, (x, y) -> depthOf(peaks[grid.box().index(x, y)] / opaqueAt(x, y)));
    }
}
