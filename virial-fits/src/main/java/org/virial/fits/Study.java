package org.virial.fits;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.analysis.Catalogue;
import org.virial.analysis.ContourProfile;
import org.virial.analysis.Ensemble;
import org.virial.analysis.VirialAnalysis;
import org.virial.diagnostic.VirialException;
import org.virial.fits.field.FieldCube;
import org.virial.internal.Require;
import org.virial.internal.Text;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.Pixel;
import org.virial.segment.Contour;
import org.virial.segment.Dendrogram;
import org.virial.segment.Structure;
import org.virial.uncertainty.CatalogueErrors;
import org.virial.uncertainty.ErrorBudget;
import org.virial.unit.Unit;

/**
 * A whole job: a field, its clouds, their analysis and errors, and the settings that record them. It is immutable.
 *
 * <pre>{@code
 * Study study = Study.builder(field)
 *     .leaves(Dendrogram.above(4e21, Unit.H2_PER_CM2).withMinDelta(1e21).withMinPixels(18))
 *     .errors(ErrorBudget.withDefaults().withDistanceError(0.05))
 *     .run();
 * }</pre>
 */
public final class Study {
    /** How the clouds were chosen. */
    public enum Kind {
        /** By a mask, regions, a contour or given boundaries. */
        GIVEN,
        /** By a dendrogram. */
        SURVEY,
        /** As one peak inside a series of contours. */
        PROFILE
    }

    /** Hears how far a study has come. Calls may come from any thread, but never two at once. */
    @FunctionalInterface
    public interface Progress {
        /** A stage, such as "Clouds" or "Errors", has done so many of its steps. It starts with none done. */
        void update(String stage, int done, int total);
    }

    /**
     * The clouds, once they are measured.
     *
     * @param description how they were chosen
     * @param files those that were read for it
     */
    private record Measured(
            Kind kind,
            Catalogue catalogue,
            String description,
            List<Path> files,
            List<String> notes,
            Optional<ContourProfile> profile) {
        Measured(Kind kind, Catalogue catalogue, String description) {
            this(kind, catalogue, description, List.of(), List.of(), Optional.empty());
        }
    }

    private final FitsField field;
    private final VirialAnalysis analysis;
    private final Measured measured;
    private final @Nullable CatalogueErrors errors;
    private final OptionalDouble pressure;
    private final Map<String, String> settings;

    private Study(Builder plan, Measured measured) {
        field = plan.field;
        analysis = plan.analysis;
        pressure = plan.pressure;
        this.measured = measured;
        ErrorBudget budget =
                plan.budget != null || field.observation.errors().isEmpty() ? plan.budget : ErrorBudget.withDefaults();
        errors = budget == null
                ? null
                : budget.estimateAll(
                        analysis,
                        field.observation(),
                        catalogue(),
                        plan.stage("Errors", catalogue().results().size()));
        Map<String, String> all = new LinkedHashMap<>(field.settings());
        Optional<Boundary> first = catalogue().rows().stream()
                .flatMap(row -> row.boundary().stream())
                .findFirst();
        if (first.flatMap(Boundary::voxels).isPresent()) {
            all.computeIfPresent(
                    "cube",
                    (name, text) -> text.replace(FieldCube.FROM_SPECTRA, "each cloud's own voxels give its line"));
        }
        all.put(
                "method",
                first.map(own -> analysis.suitedTo(field.observation(), own))
                        .orElse(analysis)
                        .description());
        if (budget != null) {
            all.put("errors", budget.description());
            whyNoCubeNoise().ifPresent(reason -> all.put("cube's noise", "not among the errors, since " + reason));
        }
        pressure.ifPresent(given -> all.put("external pressure", "P/k = " + Text.exact(given) + " K/cm3"));
        all.put("boundary", measured.description());
        if (!measured.notes().isEmpty()) {
            all.put("notes", String.join(" ", measured.notes()));
        }
        settings = Collections.unmodifiableMap(all);
    }

    private Optional<String> whyNoCubeNoise() {
        boolean stated =
                Stream.of(MapKind.VELOCITY, MapKind.DISPERSION).anyMatch(field.observation.errors()::containsKey);
        boolean onTheSky = catalogue().results().stream()
                .anyMatch(result -> result.boundary().voxels().isEmpty());
        return field.observation
                .cube()
                .filter(cube ->
                        stated || (onTheSky && cube.request().threshold().isPresent()))
                .map(cube -> stated ? "the line's errors were stated" : "a threshold was given");
    }

    /** Starts a study of a field, by the default method and with the errors that the field has. It needs a choice of clouds. */
    public static Builder builder(FitsField field) {
        return new Builder(field);
    }

    /** The field. */
    public FitsField field() {
        return field;
    }

    /** The analysis that measured the clouds. */
    public VirialAnalysis analysis() {
        return analysis;
    }

    /** How the clouds were chosen. */
    public Kind kind() {
        return measured.kind();
    }

    /** One row for each cloud. One that could not be measured has the reason. */
    public Catalogue catalogue() {
        return measured.catalogue();
    }

    /** The clouds together, unless none was measured or they are the contours of a profile. */
    public Optional<Ensemble> ensemble() {
        return kind() == Kind.PROFILE ? Optional.empty() : catalogue().ensemble();
    }

    /** The levels and their results, if this is a profile. */
    public Optional<ContourProfile> profile() {
        return measured.profile();
    }

    /** The errors of each cloud and of the ensemble, if any were stated. */
    public Optional<CatalogueErrors> errors() {
        return Optional.ofNullable(errors);
    }

    /** The external P/k in K cm⁻³, if it was stated. */
    public OptionalDouble externalPressure() {
        return pressure;
    }

    /** How the inputs were understood and the clouds measured, by name. */
    public Map<String, String> settings() {
        return settings;
    }

    /** What was skipped or assumed while the clouds were read. The settings hold these too. */
    public List<String> notes() {
        return measured.notes();
    }

    /** Every file that was read. */
    public List<Path> files() {
        return Stream.concat(field.files().stream(), measured.files().stream()).toList();
    }

    /** The results as named columns, with the settings and the ensemble. */
    public CatalogueTable table() {
        CatalogueTable table = CatalogueTable.of(field, catalogue()).withSettings(settings);
        table = profile().map(ContourProfile::levels).map(table::withLevels).orElse(table);
        table = errors == null ? table : table.withErrors(errors);
        return pressure.isEmpty() ? table : table.withExternalPressure(pressure.getAsDouble());
    }

    @Override
    public String toString() {
        return "Study of " + measured.description() + "\n  "
                + profile().map(Object::toString).orElseGet(catalogue()::toString)
                + ensemble()
                        .flatMap(all -> errors().flatMap(CatalogueErrors::ensemble))
                        .map(all -> "\n  alpha_tot is " + all.stated() + " with the stated errors")
                        .orElse("");
    }

    /** What is to be measured, and how. Levels may be in any unit of column: the field's gas converts them. */
    public static final class Builder {
        private final FitsField field;
        private final Observation observation;
        private VirialAnalysis analysis = VirialAnalysis.builder().build();
        private @Nullable Supplier<Measured> clouds;
        private @Nullable ErrorBudget budget;
        private OptionalDouble pressure = OptionalDouble.empty();
        private Progress progress = (stage, done, total) -> {};

        private Builder(FitsField field) {
            this.field = field;
            observation = field.observation();
        }

        private Builder choose(Supplier<Measured> choice) {
            if (clouds != null) {
                throw new VirialException(
                        "The clouds were chosen twice. Give one mask, region file, contour, dendrogram or profile for each study.");
            }
            clouds = choice;
            return this;
        }

        /** The clouds of a FITS mask, as {@link FitsField#mask} reads it. */
        public Builder mask(Path file) {
            return choose(() -> measure("mask ", field.mask(file)));
        }

        /** The clouds of a DS9 region file. */
        public Builder regions(Path file) {
            return choose(() -> measure("regions ", field.regions(file)));
        }

        private Measured measure(String kind, CloudSet read) {
            return new Measured(
                    Kind.GIVEN,
                    read.analyze(analysis, stage("Clouds", read.size())),
                    kind + read.file().getFileName(),
                    List.of(read.file()),
                    read.notes(),
                    Optional.empty());
        }

        /** Clouds whose boundaries were drawn on the field's grid. */
        public Builder boundaries(List<Boundary> boundaries) {
            List<Boundary> own = List.copyOf(boundaries);
            Require.positive("The number of boundaries", own.size());
            own.forEach(boundary -> boundary.requireFrame(observation.frame()));
            return choose(() -> measure(own, own.size() + (own.size() == 1 ? " given boundary" : " given boundaries")));
        }

        private Measured measure(List<Boundary> boundaries, String description) {
            return new Measured(
                    Kind.GIVEN,
                    analysis.analyzeAll(observation, boundaries, stage("Clouds", boundaries.size())),
                    description);
        }

        /** The cloud inside a contour around the column's peak. */
        public Builder contour(Contour contour) {
            return choose(() -> measure(contour, Contour.peakOf(observation)));
        }

        /** The cloud inside a contour around a pixel. */
        public Builder contour(Contour contour, Pixel around) {
            return choose(() -> measure(contour, around));
        }

        private Measured measure(Contour given, Pixel around) {
            Contour contour = given.in(field.columnUnit(), field.gas());
            return measure(
                    List.of(contour.around(observation, around)),
                    "contour " + Text.exact(contour.level()) + place(around));
        }

        private static String place(Pixel pixel) {
            return " at " + (pixel.x() + 1) + "," + (pixel.y() + 1);
        }

        /** The leaves of the column's dendrogram, or of the cube's if the levels are in a unit of brightness. */
        public Builder leaves(Dendrogram dendrogram) {
            return choose(() -> survey(dendrogram, false));
        }

        /** Its leaves and its branches. */
        public Builder leavesAndBranches(Dendrogram dendrogram) {
            return choose(() -> survey(dendrogram, true));
        }

        private Measured survey(Dendrogram given, boolean branches) {
            if (given.unit().kind() == Unit.Kind.TEMPERATURE || given.unit().kind() == Unit.Kind.FLUX_PER_BEAM) {
                return surveyCube(given, branches);
            }
            Dendrogram dendrogram = given.in(field.columnUnit(), field.gas());
            Map2D column = observation.column();
            List<Structure> structures = dendrogram.structures(column).stream()
                    .filter(structure -> branches || structure.isLeaf())
                    .toList();
            if (structures.isEmpty()) {
                throw new VirialException("The dendrogram is empty: the column peaks at "
                        + column.peak()
                                .map(peak -> Text.number(column.get(peak.x(), peak.y())))
                                .orElse("no value") + " " + column.unit() + ", and nothing passes "
                        + dendrogram.description() + ". Lower them (Dendrogram.above).");
            }
            return new Measured(
                    Kind.SURVEY,
                    analysis.survey(observation, structures, stage("Clouds", structures.size())),
                    (branches ? "leaves and branches" : "leaves") + " of the dendrogram with "
                            + dendrogram.description());
        }

        private Measured surveyCube(Dendrogram dendrogram, boolean branches) {
            FieldCube cube = field.observation
                    .cube()
                    .orElseThrow(
                            () -> new VirialException(
                                    "The levels are in " + dendrogram.unit()
                                            + ", and the field has no cube. Give them as columns, or give a cube (FitsField.Builder.cube)."));
            List<Structure> structures = cube.structures(dendrogram).stream()
                    .filter(structure -> branches || structure.isLeaf())
                    .toList();
            if (structures.isEmpty()) {
                throw new VirialException("The dendrogram is empty: nothing in the cube passes "
                        + dendrogram.description() + ". Lower them (Dendrogram.above).");
            }
            return new Measured(
                    Kind.SURVEY,
                    analysis.survey(observation, structures, stage("Clouds", structures.size())),
                    (branches ? "leaves and branches" : "leaves") + " of the cube's dendrogram with "
                            + dendrogram.description(),
                    List.of(),
                    cube.idleThreshold().stream().toList(),
                    Optional.empty());
        }

        /** The column's peak inside ten contours, from 80% down to 15% of it. */
        public Builder profile() {
            return choose(() -> measure(Contour.peakOf(observation)));
        }

        /** A pixel inside those ten contours. */
        public Builder profile(Pixel peak) {
            return choose(() -> measure(peak));
        }

        /** A pixel inside the given contours. {@link Contour#peakOf} finds the highest. */
        public Builder profile(Pixel peak, List<Contour> contours) {
            List<Double> levels = contours.stream()
                    .map(contour -> contour.in(field.columnUnit(), field.gas()).level())
                    .toList();
            return choose(() -> measure(peak, levels));
        }

        private Measured measure(Pixel peak) {
            return measure(peak, ContourProfile.usualLevels(observation, peak));
        }

        private Measured measure(Pixel peak, List<Double> levels) {
            ContourProfile profile =
                    ContourProfile.of(analysis, observation, peak, levels, stage("Clouds", levels.size()));
            return new Measured(
                    Kind.PROFILE,
                    profile.catalogue(),
                    "contours in " + profile.unit() + place(profile.peak()),
                    List.of(),
                    List.of(),
                    Optional.of(profile));
        }

        /** How the clouds are measured. */
        public Builder analysis(VirialAnalysis method) {
            analysis = Objects.requireNonNull(method, "analysis");
            return this;
        }

        /** Estimates errors. A field that has error maps gets the default budget unless this sets another. */
        public Builder errors(ErrorBudget stated) {
            budget = stated;
            return this;
        }

        /** The external P/k in K cm⁻³, for the surface term. */
        public Builder externalPressure(double pressureOverK) {
            if (!(pressureOverK >= 0 && Double.isFinite(pressureOverK))) {
                throw new VirialException("The external pressure is " + Text.number(pressureOverK)
                        + ". Give P/k in K/cm3, zero or more (Study.Builder.externalPressure).");
            }
            pressure = OptionalDouble.of(pressureOverK);
            return this;
        }

        /** What is told of the progress. */
        public Builder progress(Progress listener) {
            progress = listener;
            return this;
        }

        /** Announces a stage, and returns what counts its steps. */
        private Runnable stage(String name, int total) {
            progress.update(name, 0, total);
            int[] done = {0};
            return () -> {
                synchronized (done) {
                    progress.update(name, ++done[0], total);
                }
            };
        }

        /**
         * Finds the clouds, measures them, and estimates their errors.
         *
         * @throws VirialException if no cloud can be found. One that cannot be measured keeps its row
         */
        public Study run() {
            return new Study(
                    this,
                    Require.given(
                                    clouds,
                                    "The study has no clouds. Choose them with mask, regions, boundaries, contour, leaves or profile.")
                            .get());
        }

        @Override
        public String toString() {
            return "Study builder with " + (clouds == null ? "no clouds yet" : "its clouds chosen")
                    + "; finish with run()";
        }
    }
}
