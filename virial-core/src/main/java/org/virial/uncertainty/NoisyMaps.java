package org.virial.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.line.moments.CloudLine;
import org.virial.map.Beam;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.ObservedMaps;
import org.virial.map.PixelBox;
import org.virial.numeric.CorrelatedNoise;

/** Makes noisy copies of one cloud's maps. Pixels without a measurement stay without one. */
final class NoisyMaps {
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never leaves this class.
    private record Layer(MapKind which, Map2D values, double[] errors, double sigmaX, double sigmaY, boolean assumed) {
        boolean isColumn() {
            return which.role() == MapKind.Role.COLUMN;
        }
    }

    private final CloudLine line;
    private final ObservedMaps maps;
    private final Optional<Function<SplittableRandom, CloudLine>> cubeNoise;
    private final List<Layer> layers = new ArrayList<>();
    final List<Caveat> caveats = new ArrayList<>();

    NoisyMaps(CloudLine line) {
        this.line = line;
        maps = line.maps();
        Boundary boundary = line.boundary();
        // Stated errors of the line stand in place of its cube's noise.
        cubeNoise = MapKind.withRole(MapKind.Role.LINE).stream()
                        .anyMatch(which -> maps.error(which).isPresent())
                ? Optional.empty()
                : line.noisyCopies();
        boolean uncorrelated = false;
        for (MapKind which : MapKind.values()) {
            boolean column = which.role() == MapKind.Role.COLUMN;
            ObservedMaps part = column ? maps : maps.crop(boundary.box());
            Map2D errors = part.error(which).orElse(null);
            if (errors != null) {
                Map2D values = part.measurements(which);
                Optional<Beam> beam = column ? maps.beam() : maps.lineBeam();
                double sigma = beam.map(Beam::fwhm).orElse(0.0) / Beam.FWHM_PER_SIGMA;
                Grid grid = values.grid();
                boolean assumed = maps.isOneMeasurement(which)
                        || (which.role() == MapKind.Role.GAS_PROPERTY && isUniform(boundary.valuesOf(values)));
                uncorrelated |= beam.isEmpty() && !assumed;
                layers.add(new Layer(
                        which,
                        values,
                        filled(which, errors, values),
                        sigma / grid.pixelWidth().inParsecs(),
                        sigma / grid.pixelHeight().inParsecs(),
                        assumed));
            }
        }
        if (uncorrelated) {
            caveats.add(
                    new Caveat(
                            Caveat.Kind.DOUBTFUL_ERRORS,
                            "No beam is known, so each pixel's noise was drawn on its own. If the beam spans several pixels, the interval is too narrow. State the beam."));
        }
    }

    private static boolean isUniform(double[] values) {
        return Arrays.stream(values).allMatch(value -> value == values[0]);
    }

    /** A pixel with no error of its own takes the mean of the others. Zero is no error, unless all are zero. What the map says at a failed fit means nothing. */
    private static double[] filled(MapKind which, Map2D errors, Map2D values) {
        double[] sizes = Map2D.generate(
                        errors.grid(),
                        errors.unit(),
                        (x, y) -> Double.isNaN(values.get(x, y)) ? Double.NaN : errors.get(x, y))
                .toArray();
        DoublePredicate valid = size -> size > 0 && Double.isFinite(size);
        double mean =
                Arrays.stream(sizes).noneMatch(valid) && Arrays.stream(sizes).anyMatch(size -> size == 0)
                        ? 0
                        : Arrays.stream(sizes)
                                .filter(valid)
                                .average()
                                .orElseThrow(() -> new VirialException("The " + which.label()
                                        + " error map has no value at the cloud. Give one error for the whole map."));
        double[] filled = errors.toArray();
        Arrays.setAll(filled, i -> valid.test(filled[i]) ? filled[i] : mean);
        return filled;
    }

    boolean hasErrors() {
        return !layers.isEmpty() || cubeNoise.isPresent();
    }

    /** Whether every copy has the column of the maps themselves. */
    boolean keepsColumn() {
        return (cubeNoise.isEmpty() || maps.hasColumnMap()) && layers.stream().noneMatch(Layer::isColumn);
    }

    /** {@code shared} gives the deviate of a map that is one value, whose error cannot average down. */
    CloudLine draw(SplittableRandom random, ToDoubleFunction<MapKind> shared) {
        CloudLine noisy = cubeNoise.map(copies -> copies.apply(random)).orElse(line);
        for (Layer layer : layers) {
            Map2D values = layer.isColumn() && !maps.hasColumnMap()
                    ? noisy.column(maps.grid().box())
                    : layer.values;
            PixelBox box = layer.values.grid().box();
            Consumer<double[]> deviates = layer.assumed
                    ? row -> Arrays.fill(row, shared.applyAsDouble(layer.which))
                    : new CorrelatedNoise(box.width(), layer.sigmaX, layer.sigmaY, random)::nextRow;
            Map2D changed = moved(layer, values.crop(box), deviates);
            noisy = noisy.with(layer.which, changed.extendTo(maps.grid().box(), Double.NaN));
        }
        return noisy;
    }

    /** {@code deviates} fills one row after another. */
    private static Map2D moved(Layer layer, Map2D values, Consumer<double[]> deviates) {

        int firstY = values.grid().box().y();
        double[] noise = new double[values.grid().width()];
        return Map2D.generateRows(layer.values.grid(), layer.which.unit(), (y, row) -> {
            values.copyRow(y, row, 0);
            deviates.accept(noise);

            int start = (y - firstY) * row.length;
            move(row, noise, layer.errors, start, layer.which.isPositive());
        });
    }

    private static void move(double[] row, double[] noise, double[] errors, int start, boolean positive) {
        for (int x = 0; x < row.length; x++) {
            double value = row[x] + errors[start + x] * noise[x];
            row[x] = positive ? Math.abs(value) : value;
        }
    }
}
