package org.virial.cli.option;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.FitsField;
import org.virial.map.MapKind;
import org.virial.uncertainty.ErrorBudget;
import org.virial.unit.Length;
import org.virial.unit.Unit;
import picocli.CommandLine.Option;

/** The options of the error budget. */
public final class ErrorOptions {
    @About(value = Topic.ERRORS, mends = Remedy.ERRORS)
    @Option(
            names = "--column-error",
            paramLabel = "FITS|VALUE",
            description = "The column's 1-sigma noise. A value without a unit is in its file's unit.")
    @Nullable
    FileOrValue column;

    @About(Topic.ERRORS)
    @Option(names = "--velocity-error", paramLabel = "FITS|VALUE", description = "The same for the velocity.")
    @Nullable
    FileOrValue velocity;

    @About(Topic.ERRORS)
    @Option(names = "--dispersion-error", paramLabel = "FITS|VALUE", description = "The same for the width.")
    @Nullable
    FileOrValue dispersion;

    @About(Topic.ERRORS)
    @Option(names = "--temperature-error", paramLabel = "FITS|VALUE", description = "The same for the temperature.")
    @Nullable
    FileOrValue temperature;

    @About(value = Topic.ERRORS, mends = Remedy.ERRORS)
    @Option(
            names = "--distance-error",
            paramLabel = "5%",
            description = "The distance's 1-sigma error, as a percentage or a length.")
    @Nullable
    Argument distance;

    @About(Topic.ERRORS)
    @Option(names = "--calibration-error", paramLabel = "20%", description = "The 1-sigma error of the column's scale.")
    @Nullable
    Argument calibration;

    @About(Topic.ERRORS)
    @Option(
            names = "--draws",
            paramLabel = "200",
            description = "The number of noisy copies. For a cube, this alone gives errors from its own noise.")
    @Nullable
    Integer draws;

    @About(Topic.ERRORS)
    @Option(names = "--seed", paramLabel = "1", description = "The seed of the noise.")
    @Nullable
    Long seed;

    public void addTo(FitsField.Builder builder) {
        add(builder, MapKind.COLUMN, column);
        add(builder, MapKind.VELOCITY, velocity);
        add(builder, MapKind.DISPERSION, dispersion);
        add(builder, MapKind.TEMPERATURE, temperature);
    }

    private static void add(FitsField.Builder builder, MapKind which, @Nullable FileOrValue given) {
        if (given != null) {
            given.use(
                    file -> builder.error(which, file),
                    error -> error.naming(() -> error.unitText().equals("%")
                            ? builder.relativeError(which, error.value() / 100)
                            : error.isBare()
                                    ? builder.error(which, error.value())
                                    : builder.error(which, error.value(), Unit.parse(error.unitText()))));
        }
    }

    /** Refuses a distance error that is a length, for clouds that have distances of their own. */
    public void requireRelativeDistanceError() {
        if (distance != null && !distance.quantity().unitText().matches("%?")) {
            throw new VirialException(
                    "--distance-error is a length, and the clouds have distances of their own. Give a percentage, such as 5%.");
        }
    }

    /** The budget, if any error was stated, or if a cube's own noise is to be drawn. */
    public Optional<ErrorBudget> budget(Length fieldDistance, boolean noisyCube) {
        ErrorBudget budget = ErrorBudget.withDefaults();
        budget = draws == null ? budget : budget.withDraws(draws);
        budget = seed == null ? budget : budget.withSeed(seed);
        if (distance != null) {
            Quantity error = distance.quantity();
            boolean relative = error.isBare() || error.unitText().equals("%");
            budget = budget.withDistanceError(
                    relative ? error.fraction() : error.in(Unit.Kind.LENGTH.base()) / fieldDistance.inParsecs());
        }
        if (calibration != null) {
            budget = budget.withCalibrationError(calibration.quantity().fraction());
        }
        boolean wanted = hasMapErrors() || distance != null || calibration != null || (noisyCube && asksForDraws());
        return wanted ? Optional.of(budget) : Optional.empty();
    }

    /** Says so if the options of the noise were given with no noise to draw. */
    public Optional<String> idleOptions(boolean noisyCube) {
        return !noisyCube && asksForDraws() && !hasMapErrors()
                ? Optional.of(
                        "--draws and --seed have no effect, since no map has errors. A cube brings its own, unless it has a --threshold.")
                : Optional.empty();
    }

    private boolean asksForDraws() {
        return draws != null || seed != null;
    }

    private boolean hasMapErrors() {
        return Stream.of(column, velocity, dispersion, temperature).anyMatch(Objects::nonNull);
    }
}
