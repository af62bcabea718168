package org.virial.analysis;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Message;
import org.virial.map.Boundary;
import org.virial.segment.Structure;
import org.virial.support.Text;

/** Many clouds, measured or not, in the order in which they were given. */
public final class Catalogue {
    /** Smaller clouds cannot stand for one that holds them if together they have less than these shares of its size and of its mass. */
    private static final double SCRAP_OF_SIZE = 0.1;

    private static final double SCRAP_OF_MASS = 0.25;

    private final List<Row> rows;

    /** The ensemble's members, once they have been asked for. */
    private @Nullable List<VirialResult> together;

    /** A catalogue of the given rows, such as a selection from another. */
    public Catalogue(List<Row> rows) {
        this.rows = List.copyOf(rows);
    }

    /** One cloud: its result, or the reason why it has none. */
    public static final class Row {
        private final String name;
        private final @Nullable Boundary boundary;
        private final @Nullable Structure structure;
        private final @Nullable VirialResult result;
        private final @Nullable Message refusal;

        Row(
                String name,
                @Nullable Boundary boundary,
                @Nullable Structure structure,
                @Nullable VirialResult result,
                @Nullable Message refusal) {
            this.name = name;
            this.boundary = boundary;
            this.structure = structure;
            this.result = result;
            this.refusal = refusal;
        }

        /** The row of a cloud that was measured. */
        public static Row of(VirialResult result) {
            return new Row(result.boundary().name(), result.boundary(), null, result, null);
        }

        /** The row of a cloud that has no pixel on the map. */
        public static Row withoutPixels(String name, String reason) {
            return withoutPixels(name, Message.of(reason));
        }

        /** The same for a reason that names remedies. */
        public static Row withoutPixels(String name, Message reason) {
            return new Row(name, null, null, null, reason);
        }

        /** The cloud's name. */
        public String name() {
            return name;
        }

        /** The cloud's pixels, unless it has none on the map. */
        public Optional<Boundary> boundary() {
            return Optional.ofNullable(boundary);
        }

        /** Its place in the dendrogram, if it came from one. */
        public Optional<Structure> structure() {
            return Optional.ofNullable(structure);
        }

        /** The measurement, if there is one. */
        public Optional<VirialResult> result() {
            return Optional.ofNullable(result);
        }

        /** Why it could not be measured, if it could not. */
        public Optional<String> refusal() {
            return reason().map(Message::toString);
        }

        /** The same, with the remedies that it names. */
        public Optional<Message> reason() {
            return Optional.ofNullable(refusal);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Row that
                    && name.equals(that.name)
                    && Objects.equals(boundary, that.boundary)
                    && Objects.equals(structure, that.structure)
                    && Objects.equals(result, that.result)
                    && Objects.equals(refusal, that.refusal);
        }

        @Override
        public int hashCode() {
            return Objects.hash(name, result);
        }

        @Override
        public String toString() {
            return result != null ? result.toString() : Text.quote(name) + " was not measured. " + refusal;
        }
    }

    /** Every cloud. */
    public List<Row> rows() {
        return rows;
    }

    /** The clouds that were measured. */
    public List<VirialResult> results() {
        return rows.stream().flatMap(row -> row.result().stream()).toList();
    }

    /**
     * The measured clouds as an ensemble. A cloud that holds over half of a smaller one of its field, as a branch holds its leaves, is left out. But if it is no branch, and what it holds is under a tenth of its size and a quarter of its mass, those
     * smaller clouds are left out instead. Lesser overlaps stay, with a caveat. Sets of voxels overlap only where they share voxels. Empty if none was measured.
     */
    public synchronized Optional<Ensemble> ensemble() {
        if (together == null) {
            together = distinctClouds();
        }
        return Optional.of(together).filter(members -> !members.isEmpty()).map(Ensemble::new);
    }

    private List<VirialResult> distinctClouds() {
        List<VirialResult> results = results();
        Overlaps taken = Overlaps.ofGas();
        int[] sizes = results.stream().mapToInt(taken::sizeOf).toArray();
        List<Boolean> inTree = rows.stream()
                .filter(row -> row.result != null)
                .map(row -> row.structure != null)
                .toList();
        BitSet kept = new BitSet();
        List<Integer> added = new ArrayList<>();
        for (int i : IntStream.range(0, results.size())
                .boxed()
                .sorted(Comparator.comparingInt(i -> sizes[i]))
                .toList()) {
            List<Integer> held = taken.heldBy(results.get(i)).stream()
                    .map(added::get)
                    .filter(kept::get)
                    .toList();
            boolean holdsOnlyScraps = !inTree.get(i)
                    && held.stream().mapToInt(j -> sizes[j]).sum() < SCRAP_OF_SIZE * sizes[i]
                    && held.stream().mapToDouble(j -> results.get(j).mass()).sum()
                            < SCRAP_OF_MASS * results.get(i).mass();
            if (held.isEmpty() || holdsOnlyScraps) {
                held.forEach(kept::clear);
                taken.add(results.get(i));
                added.add(i);
                kept.set(i);
            }
        }
        return kept.stream().mapToObj(results::get).toList();
    }

    /** Whether another catalogue has equal rows, in the same order. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Catalogue that && rows.equals(that.rows);
    }

    @Override
    public int hashCode() {
        return rows.hashCode();
    }

    @Override
    public String toString() {
        return "Catalogue: " + results().size() + " of " + rows.size() + " clouds measured"
                + ensemble()
                        .map(all -> (all.members().size() < results().size()
                                        ? "; "
                                                + (results().size()
                                                        - all.members().size())
                                                + " hold others or lie within them, and are left out of the ensemble"
                                        : "")
                                + "\n  " + all)
                        .orElse("");
    }
}
