package org.virial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.Tracer;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** Clouds and observations that many tests share. */
public final class Models {
    public static final double G = 4.30091727e-3;
    public static final Length PIXEL = Length.parsecs(0.01);
    public static final Length RADIUS = Length.parsecs(0.2);

    private Models() {}

    public static Grid square(int side) {
        return Grid.of(side, side, PIXEL);
    }

    public static Map2D column(Grid grid, Map2D.PixelFunction values) {
        return Map2D.generate(grid, Unit.MSUN_PER_PC2, values);
    }

    public static Map2D random(Grid grid, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return column(grid, (x, y) -> 1 + 99 * random.nextDouble());
    }

    /** Gas at rest at 10 K, with an ammonia line 0.2 km/s wide. */
    public static ObservedMaps.Builder quiet(Map2D column) {
        return Observation.builder()
                .columnDensity(column)
                .velocity(Map2D.constant(column.grid(), Unit.KM_PER_S, 4))
                .dispersion(Map2D.constant(column.grid(), Unit.KM_PER_S, 0.2), Tracer.NH3)
                .temperature(10, Unit.KELVIN);
    }

    public static VirialAnalysis analysis(Decomposer method) {
        return VirialAnalysis.builder().decomposer(method).build();
    }

    public static Boundary all(Grid grid) {
        return Boundary.where(grid, (x, y) -> true);
    }

    public static double mass(Map2D column) {
        return Arrays.stream(column.toArray()).sum() * column.grid().pixelArea();
    }

    /** A map seen through a Gaussian of the given widths in pixels, by a direct sum. */
    public static Map2D smooth(Map2D map, double sigmaX, double sigmaY) {
        return smoothAlong(smoothAlong(map, sigmaX, 1, 0), sigmaY, 0, 1);
    }

    private static Map2D smoothAlong(Map2D map, double sigma, int stepX, int stepY) {
        int reach = (int) Math.ceil(5 * sigma);
        Map2D padded = map.extendTo(map.grid().box().grow(reach, reach), 0);
        double[] weights = IntStream.rangeClosed(-reach, reach)
                .mapToDouble(i -> Math.exp(-0.5 * i * i / (sigma * sigma)))
                .toArray();
        double norm = Arrays.stream(weights).sum();
        return column(map.grid(), (x, y) -> {
            double sum = 0;
            for (int i = -reach; i <= reach; i++) {
                sum += weights[i + reach] * padded.get(x + i * stepX, y + i * stepY);
            }
            return sum / norm;
        });
    }

    /** A map plus Gaussian noise of the given rms, white or smoothed over {@code sigma} pixels. */
    public static Map2D noisy(Map2D map, double rms, double sigma, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Map2D white = column(map.grid().withBox(map.grid().box().grow(8, 8)), (x, y) -> random.nextGaussian());
        Map2D noise = sigma == 0 ? white : smooth(white, sigma, sigma);
        double gain = sigma == 0 ? 1 : 2 * Math.sqrt(Math.PI) * sigma;
        return column(map.grid(), (x, y) -> map.get(x, y) + rms * gain * noise.get(x, y));
    }

    /**
     * Asserts a refusal by what a program can rely on, and not by its wording.
     *
     * @param expected its kind, unless that is {@code INVALID_REQUEST}; all of its remedies; and the inputs and values that it names
     */
    public static void assertRefused(ThrowingCallable call, Object... expected) {
        assertThatThrownBy(call).isInstanceOfSatisfying(VirialException.class, refusal -> {
            assertThat(refusal.kind())
                    .as(refusal.getMessage())
                    .isEqualTo(among(expected, VirialException.Kind.class)
                            .findFirst()
                            .orElse(VirialException.Kind.INVALID_REQUEST));
            assertThat(refusal.message().remedies())
                    .containsExactlyElementsOf(among(expected, Remedy.class).toList());
            among(expected, String.class).forEach(name -> assertThat(refusal).hasMessageContaining(name));
        });
    }

    private static <T> Stream<T> among(Object[] values, Class<T> type) {
        return Arrays.stream(values).filter(type::isInstance).map(type::cast);
    }

    /** The kinds of a result's doubts, whether or not they are large enough to be caveats. */
    public static List<Caveat.Kind> doubtsOf(VirialResult result) {
        return Stream.concat(result.caveats().stream(), result.slightDoubts().stream())
                .map(Caveat::kind)
                .toList();
    }
}
