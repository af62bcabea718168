package org.virial.estimator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.virial.diagnostic.VirialException;
import org.virial.map.Beam;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Pixel;
import org.virial.numeric.Channels;
import org.virial.numeric.Order;
import org.virial.support.Text;
import org.virial.unit.Constants;

/**
 * The length, the width and the line mass of an elongated cloud, beside the virial line mass 2σ²/G (Fiege and Pudritz 2000).
 *
 * <p>A cloud is elongated if the square of its length is at least three times its area. Its spine joins the centres of mass of sections that are half as long as
 * the cloud is wide. A ring, a branched cloud and one in several pieces have no single spine. An instance is safe across threads.
 */
public final class FilamentShape {

    /** A little under 3, so that the pixels cannot disqualify a cylinder of 3 : 1. */
    private static final double ELONGATED = 2.85;

    /** The most mass that may lie farther from the spine than the mean width. */
    private static final double MOST_ASTRAY = 0.2;

    /** The most mass that may lie in side branches, which start this many mean widths off the longest path. */
    private static final double MOST_IN_BRANCHES = 0.1;

    private static final double BRANCH = 0.7;

    /** In radians, from one section to the next. A hairpin that is as tight as it is wide turns by half of this. */
    private static final double SHARPEST_TURN = 1.2;

    /** A pixel is empty under this share of the mass-weighted mean column. */
    private static final double EMPTY = 0.05;

    /** In pixels: the step of the profile, and the Gaussian that keeps the pixels' grid out of it. */
    private static final double PROFILE_STEP = 0.25;

    private static final double SMOOTHING = 0.5;

    private final double gravitationalConstant;

    private FilamentShape(double gravitationalConstant) {
        this.gravitationalConstant = gravitationalConstant;
    }

    /** The physical G. */
    public static FilamentShape withDefaults() {
        return new FilamentShape(Constants.GRAVITATIONAL_CONSTANT);
    }

    /** Takes G from an estimator of the self-gravity. */
    public FilamentShape withGravity(SheetGravity other) {
        return new FilamentShape(other.gravitationalConstant());
    }

    /**
     * Empty if the cloud is not elongated.
     *
     * @throws VirialException if it is, and has no single spine
     */
    public Optional<Filament> estimate(MeasuredCloud cloud) {
        Grid grid = cloud.column().grid();
        List<Pixel> pixels = new ArrayList<>();
        cloud.boundary().forEach((x, y) -> pixels.add(new Pixel(x, y)));
        double[] column = cloud.motion().column;
        double side = levelOfRim(cloud, pixels);
        Boundary body = bodyOf(cloud, side);
        LongestPath path = new LongestPath(body, grid, pixels.get(new Channels(0, column.length - 1).peak(column)));
        double area = body.pixels() * grid.pixelArea();
        double pixel = Math.sqrt(grid.pixelArea());
        if (Math.pow(path.length + pixel, 2) < ELONGATED * area) {
            return Optional.empty();
        }
        int[] reached = IntStream.range(0, column.length)
                .filter(i -> body.contains(pixels.get(i).x(), pixels.get(i).y())
                        && !Double.isNaN(
                                path.along(pixels.get(i).x(), pixels.get(i).y())))
                .toArray();
        Function<ToDoubleFunction<Pixel>, double[]> each = value ->
                Arrays.stream(reached).mapToObj(pixels::get).mapToDouble(value).toArray();
        double[] mass = Arrays.stream(reached)
                .mapToDouble(i -> column[i] * grid.pixelArea())
                .toArray();
        double[] detours = each.apply(at -> path.detour(at.x(), at.y()));
        double inBody = Arrays.stream(body.valuesOf(cloud.column()))
                        .filter(Double::isFinite)
                        .sum()
                * grid.pixelArea();
        ToDoubleFunction<IntPredicate> shareBeside = keeps -> 1
                - IntStream.range(0, mass.length)
                                .filter(keeps)
                                .mapToDouble(i -> mass[i])
                                .sum()
                        / inBody;
        if (shareBeside.applyAsDouble(i -> detours[i] <= BRANCH * area / path.length) > MOST_IN_BRANCHES) {
            throw noSpine();
        }
        Spine spine = new Spine(
                each.apply(at -> at.x() * grid.pixelWidth().inParsecs()),
                each.apply(at -> at.y() * grid.pixelHeight().inParsecs()),
                mass,
                each.apply(at -> path.along(at.x(), at.y())),
                Math.max(2 * pixel, area / path.length / 2));
        double[] ends = spine.ends(reached.length * grid.pixelArea() / (path.length + pixel), pixel);
        double length = ends[1] - ends[0];
        if (!(length * length >= ELONGATED * area)) {
            return Optional.empty();
        }
        double[] x = spine.means(i -> pixels.get(reached[i]).x());
        double[] y = spine.means(i -> pixels.get(reached[i]).y());
        long inHoles = IntStream.range(0, x.length)
                .filter(k -> !Double.isNaN(x[k]) && !body.contains((int) Math.round(x[k]), (int) Math.round(y[k])))
                .count();
        // In a ring the spine lies in the hole. At a junction it turns into the side arm and back.
        if (inHoles > MOST_ASTRAY * x.length
                || length > 1.4 * (path.length + pixel)
                || spine.sharpestTurn > SHARPEST_TURN
                || shareBeside.applyAsDouble(i -> Math.abs(spine.across[i]) <= area / length) > MOST_ASTRAY) {
            throw noSpine();
        }
        return Optional.of(along(
                cloud,
                spine,
                reached,
                mass,
                ends,
                CutEnds.lostIn(
                        cloud,
                        spine,
                        Arrays.stream(reached).mapToObj(pixels::get).toList(),
                        side)));
    }

    private static VirialException noSpine() {
        return new VirialException(
                "The cloud has no single spine: it is a ring, or is branched or in pieces. Give each filament a boundary of its own.");
    }

    private static double levelOfRim(MeasuredCloud cloud, List<Pixel> pixels) {
        return Order.medianOfFinite(pixels.stream()
                .filter(at -> cloud.boundary().isOnRim(at.x(), at.y()))
                .mapToDouble(at -> cloud.decomposition().column().get(at.x(), at.y()))
                .toArray());
    }

    /** The boundary without its empty sky, where neither the cloud's column nor the whole one stands out. Σ_cl alone would not do: it is zero at a cut end. */
    private static Boundary bodyOf(MeasuredCloud cloud, double side) {
        double[] column = cloud.motion().column;
        double least = EMPTY
                * Arrays.stream(column).map(value -> value * value).sum()
                / Arrays.stream(column).sum();
        Map2D whole = cloud.decomposition().column();
        return Boundary.where(
                cloud.column().grid(),
                cloud.boundary().box(),
                (x, y) -> cloud.boundary().contains(x, y)
                        && (cloud.column().get(x, y) >= least || !(whole.get(x, y) - side < least)));
    }

    private Filament along(
            MeasuredCloud cloud, Spine spine, int[] pixels, double[] mass, double[] ends, double[] lost) {
        Grid grid = cloud.column().grid();
        PixelMotion motion = cloud.motion();
        IntToDoubleFunction flow = spine.trendOf(i -> motion.velocity[pixels[i]]);
        // Motion along the spine gives no support across it.
        IntToDoubleFunction support = i -> 2
                / gravitationalConstant
                * (motion.variance(pixels[i])
                        - motion.bulk(pixels[i])
                        + Math.pow(motion.velocity[pixels[i]] - flow.applyAsDouble(i), 2));
        double[] virial = spine.means(support);
        double[] covered = spine.sums(i -> motion.hasLine(pixels[i]) ? mass[i] : 0);
        double[] masses = spine.masses(Math.sqrt(grid.pixelArea()));
        double[] x = spine.means(i -> spine.x[i] / grid.pixelWidth().inParsecs());
        double[] y = spine.means(i -> spine.y[i] / grid.pixelHeight().inParsecs());
        double length = ends[1] - ends[0];
        double step = length / spine.sections;
        List<Filament.Level> profile = profileOf(spine, mass, length, Math.sqrt(grid.pixelArea()));
        double fwhm = fwhmOf(profile);
        double blur = Math.pow(SMOOTHING * Beam.FWHM_PER_SIGMA, 2) * grid.pixelArea()
                + cloud.maps()
                        .beam()
                        .map(beam -> Arrays.stream(spine.direction)
                                .map(angle -> squareAcross(beam, angle))
                                .average()
                                .orElseThrow())
                        .orElse(0.0);
        return new Filament(
                length,
                fwhm * fwhm > 1.25 * blur ? OptionalDouble.of(Math.sqrt(fwhm * fwhm - blur)) : OptionalDouble.empty(),
                (cloud.mass() + Arrays.stream(lost).sum()) / length,
                IntStream.range(0, spine.sections)
                                .filter(k -> covered[k] > 0)
                                .mapToDouble(k -> covered[k] * virial[k])
                                .sum()
                        / Arrays.stream(covered).sum(),
                IntStream.range(0, spine.sections)
                        .filter(k -> !Double.isNaN(x[k]))
                        .mapToObj(k -> new Filament.Section(
                                x[k],
                                y[k],
                                (k + 0.5) * step,
                                (masses[k] + lost[k]) / step,
                                DoubleStream.of(virial[k])
                                        .filter(Double::isFinite)
                                        .findFirst()))
                        .toList(),
                profile);
    }

    /** The square of the beam's FWHM at right angles to a direction. */
    private static double squareAcross(Beam beam, double direction) {
        double turn = direction - Math.toRadians(beam.angleDegrees());
        return Math.pow(beam.major().inParsecs() * Math.sin(turn), 2)
                + Math.pow(beam.minor().inParsecs() * Math.cos(turn), 2);
    }

    private static List<Filament.Level> profileOf(Spine spine, double[] mass, double length, double pixel) {
        double step = PROFILE_STEP * pixel;
        int reach = (int) (4 * SMOOTHING / PROFILE_STEP);
        int middle = reach
                + 2
                + (int) (Arrays.stream(spine.across).map(Math::abs).max().orElseThrow() / step);
        double[] binned = new double[2 * middle + 1];
        for (int i = 0; i < mass.length; i++) {
            double place = middle + spine.across[i] / step;
            binned[(int) place] += (1 - place % 1) * mass[i];
            binned[(int) place + 1] += place % 1 * mass[i];
        }
        double sigma = SMOOTHING / PROFILE_STEP;
        return IntStream.range(0, binned.length)
                .mapToObj(bin -> new Filament.Level(
                        (bin - middle) * step,
                        IntStream.rangeClosed(Math.max(0, bin - reach), Math.min(binned.length - 1, bin + reach))
                                        .mapToDouble(other ->
                                                binned[other] * Math.exp(-0.5 * Math.pow((other - bin) / sigma, 2)))
                                        .sum()
                                / (Math.sqrt(2 * Math.PI) * sigma * step * length)))
                .toList();
    }

    private static double fwhmOf(List<Filament.Level> profile) {
        double[] values = profile.stream().mapToDouble(Filament.Level::column).toArray();
        Channels all = new Channels(0, values.length - 1);
        int peak = all.peak(values);
        Channels high = all.above(values, peak, values[peak] / 2);
        ToDoubleBiFunction<Integer, Integer> beyond =
                (last, way) -> (values[last] - values[peak] / 2) / (values[last] - values[last + way]);
        return (high.count() - 1 + beyond.applyAsDouble(high.first(), -1) + beyond.applyAsDouble(high.last(), 1))
                * (profile.get(1).offset() - profile.get(0).offset());
    }

    @Override
    public String toString() {
        return "FilamentShape: G = " + Text.number(gravitationalConstant) + " pc km2 s-2 Msun-1";
    }
}
