package org.virial.fits.table;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virial.analysis.Term;
import org.virial.diagnostic.Caveat;
import org.virial.segment.Structure;

/** What a table must have, or its clouds must show, for a column to appear in it. */
public enum Circumstance {
    BEAM(
            "a beam",
            row -> row.result()
                    .filter(result -> result.beamCorrectedAlpha2D().isPresent())
                    .isPresent()),
    SKY("a FITS field"),
    DENDROGRAM("a dendrogram", row -> row.structure().isPresent()),
    VOXELS("sets of voxels", row -> row.voxels().isPresent()),
    CUBE_DENDROGRAM(
            "a cube's dendrogram",
            row -> row.structure().flatMap(Structure::voxels).isPresent()),
    OWN_SPECTRUM(
            "a cube, and a method that subtracts something",
            row -> row.result()
                    .filter(result -> result.ownMotion().isPresent() || result.has(Caveat.Kind.NO_OWN_SPECTRUM))
                    .isPresent()),
    VELOCITY_RANGE("a velocity range for a cloud", row -> row.range().isPresent()),
    ERRORS("errors"),
    MAGNETIC_FIELD(
            "a magnetic field",
            row -> row.result()
                    .filter(result ->
                            result.terms().stream().anyMatch(term -> term.name().equals(Term.MASS_TO_FLUX)))
                    .isPresent()),
    EXCITATION(
            "an excitation temperature",
            row -> row.result()
                    .filter(result ->
                            result.terms().stream().anyMatch(term -> term.name().equals(Term.OPTICAL_DEPTH)))
                    .isPresent()),
    STARS(
            "stars",
            row -> row.result()
                    .filter(result -> result.term(Term.STARS).isPresent())
                    .isPresent()),
    STELLAR_MASSES(
            "stars with masses",
            row -> row.result()
                    .filter(result -> result.term(Term.STELLAR).isPresent())
                    .isPresent()),
    PROFILE("a profile");

    /** As the manual says it. */
    public final String words;

    @SuppressWarnings("ImmutableEnumChecker") // It keeps no state.
    private final Predicate<CloudRow> shownBy;

    Circumstance(String words) {
        this(words, row -> false);
    }

    Circumstance(String words, Predicate<CloudRow> shownBy) {
        this.words = words;
        this.shownBy = shownBy;
    }

    /** Those that some cloud's own result shows. */
    public static Set<Circumstance> shownBy(List<CloudRow> rows) {
        return Stream.of(values())
                .filter(own -> rows.stream().anyMatch(own.shownBy))
                .collect(Collectors.toCollection(() -> EnumSet.noneOf(Circumstance.class)));
    }
}
