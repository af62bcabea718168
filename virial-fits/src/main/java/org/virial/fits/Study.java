package org.virial.fits;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.analysis.Catalogue;
import org.virial.analysis.ContourProfile;
import org.virial.analysis.Ensemble;
import org.virial.analysis.VirialAnalysis;
import org.virial.diagnostic.Message;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.cloud.CloudSearch;
import org.virial.fits.cloud.CloudSet;
import org.virial.fits.cloud.ListedClouds;
import org.virial.fits.cloud.Measured;
import org.virial.fits.cloud.StageCounter;
import org.virial.fits.cloud.StudySettings;
import org.virial.fits.field.FitsObservation;
import org.virial.fits.table.OutputColumns;
import org.virial.map.Boundary;
import org.virial.map.MapKind;
import org.virial.map.Pixel;
import org.virial.segment.Contour;
import org.virial.segment.Dendrogram;
import org.virial.support.Parallel;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.uncertainty.CatalogueErrors;
import org.virial.uncertainty.ErrorBudget;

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
        /** By masks, regions, a list, a contour or given boundaries. */
        GIVEN,
        /** By a dendrogram. */
        SURVEY,
        /** As one peak inside a series of contours. */
        PROFILE
    }

    /** Hears how far a study has come. Calls may come from any thread, but never two at once. */
    @FunctionalInterface
    public interface Progress {
        /** A stage has done so many of its steps, and starts with none. "Clouds" counts clouds, and "Errors" their draws. */
        void update(String stage, int done, int total);
    }

    private final Kind kind;
    private final FitsField field;
    private final VirialAnalysis analysis;
    private final Measured measured;
    private final @Nullable CatalogueErrors errors;

    private final Map<String, String> settings;
    private final Optional<Path> starFile;

    private Study(Builder plan, Measured measured) {
        kind = plan.kind;
        field = measured.listed().isEmpty() && plan.pressure.isEmpty() && plan.stars.isEmpty()
                ? plan.field
                : plan.field.with(plan.observation().withListed(measured.listed()));
        analysis = plan.analysis;

        this.measured = measured;
        ErrorBudget budget =
                plan.budget != null || field.observation.errors().isEmpty() ? plan.budget : ErrorBudget.withDefaults();
        errors = budget == null
                ? null
                : budget.estimateAllByDraw(
                        analysis,
                        field.observation(),
                        catalogue(),
                        new StageCounter(
                                plan.progress,
                                "Errors",
                                (long) budget.draws() * catalogue().results().size())::add);
        starFile = plan.stars.flatMap(StarList::file);
        Map<String, String> ofField = new LinkedHashMap<>(field.settings());
        plan.stars.ifPresent(list ->
                ofField.put("stars", list.describe(field.observation.stars().orElseThrow())));
        settings = StudySettings.of(
                ofField, field.observation, analysis, measured, Optional.ofNullable(budget), plan.pressure);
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
        return kind;
    }

    /** One row for each cloud. One that could not be measured has the reason. */
    public Catalogue catalogue() {
        return measured.catalogue();
    }

    /** Why a survey found no cloud, if it found none. Its catalogue is then empty. */
    public Optional<Message> whyEmpty() {
        return measured.whyEmpty();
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
        return Stream.of(field.files().stream(), measured.files().stream(), starFile.stream())
                .flatMap(files -> files)
                .toList();
    }

    /** The results as named columns, with the settings and the ensemble. */
    public CatalogueTable table() {
        CatalogueTable table = CatalogueTable.of(field, catalogue()).withSettings(settings);
        table = profile().map(ContourProfile::levels).map(table::withLevels).orElse(table);
        return (errors == null ? table : table.withErrors(errors)).carrying(measured.carried());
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
        private final List<Supplier<CloudSet>> cloudFiles = new ArrayList<>();
        private final Set<String> fileKinds = new LinkedHashSet<>();
        private Kind kind = Kind.GIVEN;
        private boolean separatePieces;
        private Optional<FitsSource> findOn = Optional.empty();
        private VirialAnalysis analysis = VirialAnalysis.builder().build();
        private @Nullable Supplier<Measured> clouds;
        private @Nullable ErrorBudget budget;
        private OptionalDouble pressure = OptionalDouble.empty();
        private Optional<StarList> stars = Optional.empty();
        private Progress progress = (stage, done, total) -> {};

        private Builder(FitsField field) {
            this.field = field;
        }

        private Builder choose(Kind how, Supplier<Measured> choice) {
            if (clouds != null) {
                throw new VirialException(
                        "The clouds were chosen twice. Give masks and region files, or one list, contour, dendrogram or profile for each study.");
            }
            kind = how;
            clouds = choice;
            return this;
        }

        private FitsObservation observation() {
            FitsObservation seen = stars.map(list -> field.observation.withStars(list.on(field.observation.sky())))
                    .orElse(field.observation);
            return pressure.isEmpty() ? seen : seen.withProperty(MapKind.PRESSURE, pressure.getAsDouble());
        }

        private CloudSearch search() {
            return new CloudSearch(observation(), analysis, this::cloudCounter);
        }

        private ListedClouds listed() {
            return new ListedClouds(observation(), analysis, this::cloudCounter);
        }

        /** The clouds of a FITS mask on any grid: one for each distinct value above zero, and for 0 if the background is negative. Those of a cube of
         * labels are sets of voxels. With several masks or region files, clouds are named by their files. */
        public Builder mask(Path file) {
            return mask(FitsSource.of(file));
        }

        /** The clouds of a FITS mask, from any source. */
        public Builder mask(FitsSource file) {
            return add(
                    "mask",
                    () -> separatePieces
                            ? field.mask(file).inPieces()
                            : field.mask(file).withNoteOnPieces());
        }

        /** Measures each connected piece of a mask's label as a cloud of its own. The pieces of the label 3 are called "3 piece 1", "3 piece 2" and so on. */
        public Builder separatePieces() {
            separatePieces = true;
            return this;
        }

        /** The clouds of a DS9 or CASA region file: one for each included shape, named by its text or label. */
        public Builder regions(Path file) {
            return add("regions", () -> field.regions(file));
        }

        private Builder add(String fileKind, Supplier<CloudSet> reader) {
            if (cloudFiles.isEmpty()) {
                choose(
                        Kind.GIVEN,
                        () -> listed().inFiles(
                                        cloudFiles.stream().map(Supplier::get).toList(), fileKinds));
            }
            fileKinds.add(fileKind);
            cloudFiles.add(reader);
            return this;
        }

        /** Ellipses on the sky, each perhaps at a distance of its own. One that is off the map keeps its row. */
        public Builder clouds(CloudList list) {
            return choose(Kind.GIVEN, () -> listed().inList(list));
        }

        /** Clouds whose boundaries were drawn on the field's grid. */
        public Builder boundaries(List<Boundary> boundaries) {
            List<Boundary> own = List.copyOf(boundaries);
            Require.positive("The number of boundaries", own.size());
            own.forEach(boundary -> boundary.requireFrame(field.observation.frame()));
            return choose(
                    Kind.GIVEN,
                    () -> search().given(
                                    own, own.size() + (own.size() == 1 ? " given boundary" : " given boundaries")));
        }

        /** The cloud inside a contour around the column's peak. */
        public Builder contour(Contour contour) {
            return choose(Kind.GIVEN, () -> search().contour(contour, Optional.empty()));
        }

        /** The cloud inside a contour around a pixel, such as one from {@link FitsField#pixelAt}. */
        public Builder contour(Contour contour, Pixel around) {
            return choose(Kind.GIVEN, () -> search().contour(contour, Optional.of(around)));
        }

        /** The leaves of the column's dendrogram. It is the cube's if the levels are in the cube's unit, or have none and there is no column map. */
        public Builder leaves(Dendrogram dendrogram) {
            return choose(Kind.SURVEY, () -> search().survey(dendrogram, false, findOn));
        }

        /** Its leaves and its branches. */
        public Builder leavesAndBranches(Dendrogram dendrogram) {
            return choose(Kind.SURVEY, () -> search().survey(dendrogram, true, findOn));
        }

        /** Draws the dendrogram on another map or cube, on that one's grid and in its unit. The clouds' masses still come from the column map. */
        public Builder findOn(Path file) {
            return findOn(FitsSource.of(file));
        }

        /** Draws the dendrogram on another map or cube, from any source. */
        public Builder findOn(FitsSource file) {
            findOn = Optional.of(file);
            return this;
        }

        /** The column's peak inside ten contours, from 80% down to 15% of it. */
        public Builder profile() {
            return choose(Kind.PROFILE, () -> search().profile(Optional.empty(), Optional.empty()));
        }

        /** A pixel inside those ten contours. */
        public Builder profile(Pixel peak) {
            return choose(Kind.PROFILE, () -> search().profile(Optional.of(peak), Optional.empty()));
        }

        /** The column's peak inside the given contours. */
        public Builder profile(List<Contour> contours) {
            List<Contour> own = List.copyOf(contours);
            return choose(Kind.PROFILE, () -> search().profile(Optional.empty(), Optional.of(own)));
        }

        /** A pixel inside the given contours. */
        public Builder profile(Pixel peak, List<Contour> contours) {
            List<Contour> own = List.copyOf(contours);
            return choose(Kind.PROFILE, () -> search().profile(Optional.of(peak), Optional.of(own)));
        }

        /** How the clouds are measured. */
        public Builder analysis(VirialAnalysis method) {
            analysis = Objects.requireNonNull(method, "analysis");
            method.ownTerms().forEach(OutputColumns::requireFree);
            return this;
        }

        /** Estimates errors. A field that has error maps gets the default budget unless this sets another. */
        public Builder errors(ErrorBudget stated) {
            budget = stated;
            return this;
        }

        /** The external P/k in K cm⁻³, in place of the surface pressure that would be measured. A row of a list may have its own. */
        public Builder externalPressure(double pressureOverK) {
            if (!(pressureOverK >= 0 && Double.isFinite(pressureOverK))) {
                throw VirialException.of(
                        "The external pressure is " + Text.number(pressureOverK) + ". Give P/k in K/cm3, zero or more",
                        Remedy.EXTERNAL_PRESSURE,
                        ".");
            }
            pressure = OptionalDouble.of(pressureOverK);
            return this;
        }

        /** Young stars. Each cloud counts those inside its boundary, and those with a mass add to its gravity. */
        public Builder stars(StarList list) {
            stars = Optional.of(list);
            return this;
        }

        /** What is told of the progress. */
        public Builder progress(Progress listener) {
            progress = listener;
            return this;
        }

        /** Announces the stage of measuring the clouds, and returns what counts them. */
        private Runnable cloudCounter(int total) {
            StageCounter counter = new StageCounter(progress, "Clouds", total);
            return () -> counter.add(1);
        }

        /**
         * Finds the clouds, measures them, and estimates their errors.
         *
         * @throws VirialException if a file cannot be read, or the request cannot be met. A cloud that cannot be measured keeps its row,
         *     and a survey that finds none has an empty catalogue
         */
        public Study run() {
            if (separatePieces && !fileKinds.contains("mask")) {
                throw VirialException.of(
                        "Only a mask's pieces can be measured apart, and there is no mask. Give one", Remedy.MASK, ".");
            }
            if (findOn.isPresent() && kind != Kind.SURVEY) {
                throw new VirialException(
                        "A map to find clouds on was given, and no dendrogram. Add one with leaves, or leave the map out.");
            }
            return new Study(
                    this,
                    Parallel.limitedTo(
                            analysis.threads(),
                            Require.given(
                                    clouds,
                                    "The study has no clouds. Choose them with mask, regions, clouds, boundaries, contour, leaves or profile.")));
        }

        @Override
        public String toString() {
            return "Study builder with " + (clouds == null ? "no clouds yet" : "its clouds chosen")
                    + "; finish with run()";
        }
    }
}
