package org.virial.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.Models;
import org.virial.decompose.Decomposer;
import org.virial.decompose.Decomposition;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.estimator.Bm92Comparator;
import org.virial.map.Beam;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.Pixel;
import org.virial.map.Shape;
import org.virial.map.Tracer;
import org.virial.segment.Contour;
import org.virial.segment.Dendrogram;
import org.virial.segment.Structure;
import org.virial.uncertainty.ErrorBudget;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;
import org.virial.volume.Direction;
import org.virial.volume.ModelCloud;
import org.virial.volume.VolumeGravity;

class VirialAnalysisTest {
    private final VirialAnalysis clip = Models.analysis(Decomposer.clip());
    private final Grid grid = Models.square(61);
    private final Map2D hill = Models.column(grid, (x, y) -> 2e4 / (30 + Math.pow(Math.hypot(x - 30, y - 30), 2)));
    private final Observation observation = Models.quiet(hill).build();

    private Boundary circle(double x, double y, double radius) {
        return Boundary.of(grid, Shape.circle(x, y, radius));
    }

    private List<Caveat.Kind> kinds(Observation maps, Boundary boundary) {
        return clip.analyze(maps, boundary).caveats().stream().map(Caveat::kind).toList();
    }

    @Test
    void theCriticalBonnorEbertSphereHasItsRatios() {
        ModelCloud sphere = ModelCloud.criticalBonnorEbert(2, Length.parsecs(1.5));
        Grid fine = Models.square(303);
        ObservedMaps maps = Models.quiet(sphere.cloudColumn(fine))
                .nonThermalDispersion(Map2D.constant(fine, Unit.KM_PER_S, 0))
                .soundSpeed(Map2D.constant(fine, Unit.KM_PER_S, sphere.equilibriumSoundSpeed()))
                .build();
        VirialResult result = clip.analyze(maps, sphere.boundary(fine));
        assertThat(result.alpha2D()).isCloseTo(1.683, within(0.001));
        assertThat(result.bm92().alpha()).isCloseTo(2.054, within(0.001));
        assertThat(result.bm92().a()).isCloseTo(1.2205, within(0.001));
        // It is in equilibrium, so the pressure that it needs is the one at its surface.
        double surface = sphere.edgeDensity() * Math.pow(sphere.equilibriumSoundSpeed(), 2) * 4901.99;
        assertThat(result.equilibriumPressure()).isCloseTo(surface, withinPercentage(0.2));
    }

    @Property(seed = "1", tries = 25)
    void aVelocityOffsetChangesNothingButTheCentre(
            @ForAll @DoubleRange(min = -3000, max = 3000) double offset, @ForAll long seed) {
        Map2D motion = Models.random(grid, seed);
        DoubleFunction<VirialResult> shifted = by -> clip.analyze(
                Models.quiet(hill)
                        .velocity(Map2D.generate(grid, Unit.KM_PER_S, (x, y) -> by + motion.get(x, y) / 100))
                        .build(),
                circle(30, 30, 9));
        VirialResult rest = shifted.apply(0);
        VirialResult moving = shifted.apply(offset);
        assertThat(moving.kinetic().velocity() - rest.kinetic().velocity()).isCloseTo(offset, within(1e-9));
        assertThat(moving.alpha2D()).isCloseTo(rest.alpha2D(), withinPercentage(1e-8));
        assertThat(moving.bm92().alpha()).isEqualTo(rest.bm92().alpha());
        assertThat(moving.bm92().alphaWithBulk() / moving.bm92().a())
                .isCloseTo(moving.alpha2D(), withinPercentage(1e-10));
    }

    @Test
    void aUsersOwnDecomposerIsUsed() {
        Decomposer half = (column, boundary) -> Decomposition.of(column, boundary, (x, y) -> column.get(x, y) / 2);
        VirialResult result = Models.analysis(half).analyze(observation, circle(30, 30, 9));
        assertThat(result.method()).isEqualTo("custom");
        assertThat(result.alpha2D())
                .isCloseTo(2 * clip.analyze(observation, circle(30, 30, 9)).alpha2D(), withinPercentage(1e-10));
        assertThat(clip.withDecomposer(half)
                        .decompose(observation, circle(30, 30, 9))
                        .cloud()
                        .get(30, 30))
                .isEqualTo(hill.get(30, 30) / 2);
    }

    @Test
    void theShapeIsThatOfTheColumn() {
        Grid oblong = Grid.of(161, 81, Models.PIXEL, Length.parsecs(0.02));
        Map2D column = ModelCloud.gaussian(1, Length.parsecs(0.7), 1 / 7.0)
                .stretched(1, 0.5, 1)
                .turned(0, 0, 30)
                .cloudColumn(oblong);
        CloudShape shape =
                clip.analyze(Models.quiet(column).build(), Models.all(oblong)).shape();
        assertThat(new double[] {shape.x(), shape.y()}).containsExactly(new double[] {80, 40}, within(1e-6));
        assertThat(new double[] {shape.major(), shape.minor()}).containsExactly(new double[] {0.1, 0.05}, within(1e-3));
        assertThat(shape.angleDegrees()).isCloseTo(30, within(0.3));
    }

    @Test
    void eachDoubtHasItsCaveat() {
        assertThat(kinds(observation, circle(30, 30, 9))).isEmpty();
        assertThat(kinds(observation, circle(30, 30, 2))).containsExactly(Caveat.Kind.UNRESOLVED);
        assertThat(kinds(observation, circle(45, 30, 5))).containsExactly(Caveat.Kind.NO_PEAK);
        assertThat(kinds(observation, circle(30, 30, 30))).containsExactly(Caveat.Kind.TOUCHES_MAP_EDGE);
        Map2D ragged = Models.column(grid, (x, y) -> x > 39 ? Double.NaN : hill.get(x, y));
        assertThat(kinds(Models.quiet(ragged).build(), circle(30, 30, 9)))
                .containsExactly(Caveat.Kind.TOUCHES_MAP_EDGE);
        assertThat(kinds(Models.quiet(hill).beam(Beam.of(Length.parsecs(0.1))).build(), circle(30, 30, 9)))
                .containsExactly(Caveat.Kind.UNRESOLVED);
    }

    @Test
    void theBeamCorrectionStandsBesideTheRawValue() {
        VirialResult raw = clip.analyze(observation, circle(30, 30, 20));
        VirialResult seen = clip.analyze(
                Models.quiet(hill).beam(Beam.of(Length.parsecs(0.04))).build(), circle(30, 30, 20));
        assertThat(raw.beamCorrectedAlpha2D()).isEmpty();
        assertThat(seen.alpha2D()).isEqualTo(raw.alpha2D());
        assertThat(seen.beamCorrectedAlpha2D().orElseThrow()).isBetween(0.9 * raw.alpha2D(), 0.999 * raw.alpha2D());
        assertThat(seen.has(Caveat.Kind.UNRESOLVED)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"0.1, below virial balance", "0.2, Bound by its own gravity", "0.3, Cannot tell", "1, Not bound"})
    void theReadingFollowsAlpha(double dispersion, String words) {
        Observation maps = Models.quiet(hill)
                .dispersion(Map2D.constant(grid, Unit.KM_PER_S, dispersion), Tracer.NH3)
                .build();
        assertThat(clip.analyze(maps, circle(30, 30, 9)).toString()).contains(words);
    }

    @Test
    void noMassAndAForeignBoundaryAreRefused() {
        Models.assertRefused(
                () -> clip.analyze(
                        Models.quiet(Models.column(grid, (x, y) -> -1)).build(), circle(30, 30, 9)),
                "mass",
                VirialException.Kind.UNMEASURABLE_CLOUD);
        Models.assertRefused(
                () -> clip.analyze(observation, Models.all(Models.square(20))), "grids", "20 x 20", "61 x 61");
    }

    @Test
    void aBadCloudKeepsItsRowAndNestedOnesCountOnce() {
        Observation patchy = Models.quiet(hill)
                .velocity(Map2D.generate(grid, Unit.KM_PER_S, (x, y) -> y > 50 ? Double.NaN : 4))
                .build();
        AtomicInteger steps = new AtomicInteger();
        Catalogue catalogue = clip.analyzeAll(
                patchy,
                List.of(circle(30, 30, 12), circle(30, 56, 3), circle(30, 30, 5), circle(8, 8, 4)),
                steps::incrementAndGet);
        assertThat(steps).hasValue(4);
        assertThat(catalogue.rows().get(1).refusal()).get().asString().contains("no line data");
        List<VirialResult> distinct = catalogue.results().subList(1, 3);
        Ensemble ensemble = catalogue.ensemble().orElseThrow();
        double kinetic =
                distinct.get(0).kinetic().total() + distinct.get(1).kinetic().total();
        double gravitational =
                distinct.get(0).gravitationalEnergy() + distinct.get(1).gravitationalEnergy();
        assertThat(ensemble.members()).isEqualTo(distinct);
        assertThat(ensemble.alpha2D()).isCloseTo(-2 * kinetic / gravitational, within(1e-12));
        assertThat(ensemble.totalEnergy()).isCloseTo(kinetic + gravitational, within(1e-12));
        assertThat(new Catalogue(List.of(Catalogue.Row.withoutPixels("far", "Off the map."))).ensemble())
                .isEmpty();
        Models.assertRefused(() -> new Ensemble(List.of()), "ensemble");
    }

    @Test
    void aSurveyHasTheSameBitsOnAnyNumberOfThreads() {
        Map2D lumpy = Models.noisy(Models.column(Models.square(120), (x, y) -> 100), 20, 1.5, 1);
        Observation maps = Models.quiet(lumpy).build();
        List<Structure> structures = Dendrogram.above(100, Unit.MSUN_PER_PC2)
                .withMinDelta(10)
                .withMinPixels(12)
                .structures(lumpy);
        IntFunction<Catalogue> survey = threads -> VirialAnalysis.builder()
                .threads(threads)
                .minimumCoverage(1)
                .build()
                .survey(maps, structures);
        Catalogue serial = survey.apply(1);
        assertThat(serial.results()).hasSameSizeAs(structures).hasSizeGreaterThan(30);
        assertThat(survey.apply(4).results().stream().map(VirialResult::alpha2D))
                .isEqualTo(serial.results().stream().map(VirialResult::alpha2D).toList());
        assertThat(serial.ensemble().orElseThrow().members())
                .hasSize((int) structures.stream().filter(Structure::isLeaf).count());
    }

    @Test
    void aLargeCloudHasTheSameBitsWhenAbelsStepsRunSideBySide() {
        Grid wide = Models.square(340);
        Map2D rough = Models.noisy(
                Models.column(wide, (x, y) -> 2e3 / (1 + Math.pow(Math.hypot(x - 170, y - 170) / 25, 2))), 20, 1.5, 1);
        Observation maps = Models.quiet(rough).build();
        Boundary disc = Boundary.where(wide, (x, y) -> Math.hypot(x - 170, y - 170) < 45);
        IntFunction<double[]> cloud = threads -> disc.valuesOf(VirialAnalysis.builder()
                .threads(threads)
                .build()
                .decompose(maps, disc)
                .cloud());
        assertThat(cloud.apply(2)).isEqualTo(cloud.apply(1));
    }

    @Test
    void aProfileFollowsTheContours() {
        ContourProfile profile =
                ContourProfile.of(clip, observation, new Pixel(30, 30), List.of(2e4 / 130.5, 1e4, 2e4 / 55.5));
        assertThat(profile.catalogue().rows().get(1).refusal()).get().asString().contains("below the contour level");
        assertThat(profile.catalogue().results())
                .extracting(result -> result.boundary().pixels())
                .containsExactly(317, 81);
        assertThat(ContourProfile.of(clip, observation, new Pixel(30, 30)).levels())
                .hasSize(10)
                .startsWith(533.3)
                .endsWith(100.0);
        Models.assertRefused(() -> ContourProfile.of(clip, observation, new Pixel(99, 0)), "map");
    }

    @Test
    void everyValuePrintsAFewLinesWithUnits() {
        VirialAnalysis abel = VirialAnalysis.builder().build();
        Boundary boundary = circle(30, 30, 9);
        VirialResult result = abel.analyze(observation, boundary);
        Decomposition parts = abel.decompose(observation, boundary);
        ModelCloud model = ModelCloud.uniform(1, Models.RADIUS).withEnvelope(2);
        List<Object> values = List.of(
                abel,
                VirialAnalysis.builder(),
                observation,
                Observation.builder(),
                hill,
                boundary,
                Shape.circle(1, 1, 1),
                result,
                result.kinetic(),
                result.bm92(),
                result.shape(),
                parts,
                parts.abelProfile().orElseThrow(),
                model,
                Gas.withDefaults().withXco(2e20),
                new Beam(Models.RADIUS, Models.PIXEL, 5),
                abel.analyzeAll(observation, List.of(boundary)),
                Contour.at(1, Unit.MAG_AV),
                Dendrogram.above(1, Unit.MAG_AV),
                ErrorBudget.withDefaults(),
                Dendrogram.above(100, Unit.MSUN_PER_PC2).structures(hill).get(0),
                Bm92Comparator.withDefaults(),
                VolumeGravity.withDefaults(),
                Direction.X,
                ContourProfile.of(abel, observation, new Pixel(30, 30), List.of(200.0)),
                Decomposer.builtIn());
        assertThat(values)
                .allSatisfy(value -> assertThat(value.toString())
                        .doesNotContain("@", "null", "NaN")
                        .satisfies(text -> assertThat(text.lines()).hasSizeBetween(1, value == result ? 10 : 4)));
        assertThat(result.toString()).contains("Msun", "pc", "km/s");
        assertThat(result.toString().lines()).allMatch(line -> line.length() <= 80);
        // JShell keeps the first 50 characters of a long echo, and the last 25.
        assertThat(result.toString().substring(0, 50))
                .contains("alpha_2D = ", result.trueRatio().verdict().words());
    }
}
