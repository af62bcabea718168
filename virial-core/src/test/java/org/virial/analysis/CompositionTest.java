package org.virial.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.virial.Models;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.VirialException;
import org.virial.estimator.Bm92Comparator;
import org.virial.estimator.KineticEnergy;
import org.virial.estimator.LineOfSightKinetic;
import org.virial.estimator.MeasuredCloud;
import org.virial.estimator.SheetGravity;
import org.virial.estimator.SurfacePressure;
import org.virial.map.Beam;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.map.Shape;
import org.virial.segment.Dendrogram;
import org.virial.uncertainty.ErrorBudget;
import org.virial.unit.Gas;
import org.virial.unit.Unit;

/** An analysis is composed of estimators, each of which can also stand alone. */
class CompositionTest {
    private static final Grid GRID = Models.square(160);
    private static final Boundary CORE = Boundary.of(GRID, Shape.circle(60, 70, 8));
    private static final Map2D COLUMN = Map2D.generate(
            GRID,
            Unit.H2_PER_CM2,
            (x, y) -> 2e22 / (1 + (Math.pow(x - 60, 2) + Math.pow(y - 70, 2)) / 50)
                    + 1e22 * Math.exp(-(Math.pow(x - 130, 2) + Math.pow(y - 120, 2)) / 400));
    private static final ObservedMaps MAPS =
            Models.quiet(COLUMN).gas(Gas.withDefaults().withMassPerH2(2)).build();
    private static final VirialAnalysis ABEL = VirialAnalysis.builder().build();

    @Test
    void aTermOfOnesOwnIsInTheResultOrSaysWhyNot() {
        VirialResult result = VirialAnalysis.builder()
                .decomposer(Decomposer.abel())
                .gravity(SheetGravity.withDefaults())
                .kinetic(LineOfSightKinetic.withDefaults().withMinimumCoverage(0.7))
                .comparator(Bm92Comparator.withDefaults())
                .term("half_mass", "Msun", cloud -> cloud.mass() / 2)
                .term("undefined", "", cloud -> Double.NaN)
                .term("field", "uG", cloud -> cloud.mean(MapKind.MAGNETIC_FIELD))
                .build()
                .analyze(MAPS, CORE);

        assertThat(result.term("half_mass").orElseThrow()).isCloseTo(result.mass() / 2, withinPercentage(1e-9));
        assertThat(result.term("undefined")).isEmpty();
        assertThat(result.term(Term.MASS_TO_FLUX)).isEmpty();
        assertThat(result.whyTermsAreEmpty().orElseThrow())
                .contains("undefined. Its estimator gave NaN", "magnetic field has no value");
        assertThat(result.toString()).contains("half_mass = ", "undefined is empty");
        Models.assertRefused(() -> result.term("halfmass"), "half_mass");
    }

    @Test
    void whatCannotBeComposedIsRefused() {
        SheetGravity inCodeUnits = SheetGravity.withDefaults().withGravitationalConstant(1);

        Models.assertRefused(
                () -> VirialAnalysis.builder()
                        .gravity(inCodeUnits)
                        .comparator(Bm92Comparator.withDefaults())
                        .build(),
                "G");
        Models.assertRefused(
                () -> VirialAnalysis.builder()
                        .gravity(inCodeUnits)
                        .gravitationalConstant(2)
                        .build(),
                "G");
        Models.assertRefused(() -> VirialAnalysis.builder().decomposer(null), "decomposer");
        Models.assertRefused(() -> VirialAnalysis.builder().term("my term", "", MeasuredCloud::mass), "term");
        Models.assertRefused(
                () -> VirialAnalysis.builder()
                        .term("m", "", MeasuredCloud::mass)
                        .term("M", "", MeasuredCloud::mass),
                "term");
        Models.assertRefused(
                () -> Bm92Comparator.withDefaults()
                        .compare(new KineticEnergy(0, 0, 0, 0, 0, 0, 1, List.of()), Models.RADIUS, -1),
                "mass");
        assertThat(VirialAnalysis.builder()
                        .gravity(inCodeUnits)
                        .build()
                        .analyze(MAPS, CORE)
                        .bm92()
                        .a())
                .isCloseTo(ABEL.analyze(MAPS, CORE).bm92().a(), withinPercentage(1e-9));
    }

    @Test
    void estimatorsThatStandAloneGiveWhatTheAnalysisGives() {
        for (Decomposer method : Decomposer.builtIn()) {
            double expected = ABEL.withDecomposer(method).analyze(MAPS, CORE).gravitationalEnergy();

            assertThat(SheetGravity.withDefaults()
                            .energy(method.decompose(MAPS.column(), CORE).cloud()))
                    .as(method.name())
                    .isCloseTo(expected, withinPercentage(1e-6));
            assertThat(SheetGravity.withDefaults()
                            .energy(ABEL.withDecomposer(method)
                                    .separate(MAPS, CORE)
                                    .column()))
                    .isEqualTo(expected);
        }
        assertThat(SheetGravity.withDefaults().energy(MAPS.column())
                        / SheetGravity.withDefaults().energy(COLUMN))
                .isCloseTo(4 / 7.84, withinPercentage(1e-9));
        assertThat(SurfacePressure.withDefaults()
                        .estimate(ABEL.separate(MAPS, CORE))
                        .energy())
                .isEqualTo(ABEL.analyze(MAPS, CORE).term(Term.SURFACE).orElseThrow());
    }

    /** It builds each cut-out afresh, and knows nothing of partOf. */
    private record Own(UnaryOperator<Map2D> cut) implements Observation {
        @Override
        public Grid grid() {
            return GRID;
        }

        @Override
        public Map2D column(PixelBox box) {
            return COLUMN.crop(box);
        }

        @Override
        public Optional<Beam> beam() {
            return Optional.empty();
        }

        @Override
        public ObservedMaps cutOut(Boundary boundary, PixelBox window) {
            return Models.quiet(cut.apply(column(window))).build();
        }
    }

    @Test
    void anObservationOfOnesOwnNeedsNoPartOf() {
        Observation own = new Own(UnaryOperator.identity());
        ErrorBudget budget = ErrorBudget.withDefaults();

        assertThat(budget.estimate(ABEL, own, CORE).envelope())
                .isPresent()
                .isEqualTo(budget.estimate(ABEL, Models.quiet(COLUMN).build(), CORE)
                        .envelope());
        assertThat(new double[] {
                    own.velocity().get(3, 4),
                    own.dispersion().get(3, 4),
                    own.temperature().get(3, 4)
                })
                .containsExactly(4, 0.2, 10);
        Models.assertRefused(
                () -> ABEL.analyze(
                        new Own(map -> Map2D.of(
                                Grid.of(map.grid().width(), map.grid().height(), Models.PIXEL),
                                map.unit(),
                                map.toArray())),
                        CORE),
                "cutOut",
                VirialException.Kind.UNMEASURABLE_CLOUD);
    }

    @Test
    void failuresAreToldApartAndAFilesNeverBecomesARow() {
        Observation failing = new Own(map -> {
            throw new VirialException("The disk is gone.").as(VirialException.Kind.UNREADABLE_FILE);
        });
        ObservedMaps noLine = MAPS.with(MapKind.VELOCITY, Map2D.constant(GRID, Unit.KM_PER_S, Double.NaN));
        BiConsumer<Runnable, VirialException.Kind> fails = (call, kind) -> assertThatThrownBy(call::run)
                .isInstanceOfSatisfying(
                        VirialException.class,
                        refusal -> assertThat(refusal.kind()).isEqualTo(kind));

        fails.accept(() -> ABEL.analyzeAll(failing, List.of(CORE)), VirialException.Kind.UNREADABLE_FILE);
        fails.accept(() -> ContourProfile.of(ABEL, failing, new Pixel(60, 70)), VirialException.Kind.UNREADABLE_FILE);
        fails.accept(() -> ABEL.analyze(noLine, CORE), VirialException.Kind.UNMEASURABLE_CLOUD);
        fails.accept(() -> ABEL.analyze(MAPS, Models.all(Models.square(5))), VirialException.Kind.INVALID_REQUEST);
    }

    @Test
    void cataloguesAndProfilesAreEqualByValue() {
        Function<Double, Catalogue> survey = level ->
                ABEL.survey(MAPS, Dendrogram.above(level, Unit.H2_PER_CM2).structures(COLUMN));
        Supplier<ContourProfile> profile = () -> ContourProfile.of(ABEL, MAPS, new Pixel(60, 70), List.of(1e22, 4e22));

        assertThat(survey.apply(8e21))
                .isEqualTo(survey.apply(8e21))
                .hasSameHashCodeAs(survey.apply(8e21))
                .isNotEqualTo(survey.apply(9e21));
        assertThat(profile.get()).isEqualTo(profile.get());
        assertThat(Map2D.of(Models.square(2), Unit.KELVIN, new float[][] {{1, 2}, {3, 4}})
                        .toArray())
                .containsExactly(1, 2, 3, 4);
    }
}
