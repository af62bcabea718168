package org.virial.decompose;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.virial.diagnostic.VirialException;
import org.virial.envelope.Cutout;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.support.Text;

/**
 * Decides how much of the column inside a boundary belongs to the cloud (Singh, Matzner and Jumper 2019, §3).
 *
 * <p>To write your own, compute Σ_cl and return {@link Decomposition#of}. An analysis hands it a column in M☉ pc⁻² with
 * no blank inside the boundary. It must be safe across threads.
 */
@FunctionalInterface
public interface Decomposer {
    /** Splits a column map, whose box holds the boundary. */
    Decomposition decompose(Map2D column, Boundary boundary);

    /** The name that results carry as their method. */
    default String name() {
        return "custom";
    }

    /** What this decomposer takes off the column. Unless that is the envelope, the true ratio comes from the nonlocal method. */
    default Removal removes() {
        return Removal.UNSTATED;
    }

    /** The name, with any settings that differ from the usual ones, for the record of a run. */
    default String description() {
        return name();
    }

    /** This decomposer under a name of its own. A lambda has none. */
    default Decomposer withName(String name) {
        return new NamedDecomposer(Objects.requireNonNull(name, "name"), this);
    }

    /**
     * The decomposer for many noisy copies of one column, in which it may prepare what they share. By default it is this one. The
     * built-in methods keep whatever depends only on the outline and the blanks. They keep the outline itself if its only gaps
     * are shallow notches that move under 0.05% of the mass.
     */
    default Decomposer forCopiesOf(Map2D column, Boundary boundary) {
        return this;
    }

    /** The pixels wanted around a cloud, which may reach past the map. By default, four times its extent. */
    default PixelBox surroundings(Boundary boundary) {
        return Cutout.scaled(boundary, 4);
    }

    /**
     * Σ_cl = max(Σ, 0) inside the boundary: nothing is subtracted. Dendrogram users call
     * this "bijection".
     */
    static Decomposer clip() {
        return SimpleDecomposer.clip;
    }

    /**
     * Subtracts the harmonic interpolation of Σ from the boundary, which takes away too much. On a contour it nearly
     * equals {@link #minimum}; on a mask that follows no contour it can leave a third of that mass.
     */
    static Decomposer edge() {
        return SimpleDecomposer.edge;
    }

    /** Subtracts the lowest Σ inside the boundary. Chen et al. (2019) and dendrogram users call this "clipping". */
    static Decomposer minimum() {
        return SimpleDecomposer.minimum;
    }

    /** Removes the envelope by Abel's transform, with the {@link AbelDecomposer#withDefaults default settings}. */
    static Decomposer abel() {
        return AbelDecomposer.withDefaults();
    }

    /** Removes the same envelope for a boundary of any shape: see {@link NonlocalDecomposer}. */
    static Decomposer nonlocal() {
        return NonlocalDecomposer.withDefaults();
    }

    /** Every method of the library. */
    static List<Decomposer> builtIn() {
        return List.of(clip(), edge(), abel(), nonlocal(), minimum());
    }

    /** One of {@link #builtIn()} by its name, in any letter case. */
    static Decomposer named(String name) {
        return builtIn().stream()
                .filter(decomposer -> decomposer.name().equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElseThrow(() -> new VirialException("The method " + Text.quote(name) + " is not known. Give one of "
                        + builtIn().stream().map(Decomposer::name).collect(Collectors.joining(", ")) + "."));
    }
}
