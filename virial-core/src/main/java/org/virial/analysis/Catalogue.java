package org.virial.analysis;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Message;
import org.virial.internal.Text;
import org.virial.map.Boundary;
import org.virial.segment.Structure;

/** Many clouds, measured or not, in the order in which they were given. */
public final class Catalogue {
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
     * The measured clouds as an ensemble. A cloud that holds over half of a smaller one of its field, as a branch holds its
     * leaves, is left out. Lesser overlaps stay, with a caveat. Sets of voxels overlap only where they share voxels. Empty if none was measured.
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
        BitSet kept = new BitSet();
        IntStream.range(0, results.size())
                .boxed()
                .sorted(Comparator.comparingInt(i -> sizes[i]))
                .forEachOrdered(i -> {
                    if (!taken.holdsAnother(results.get(i))) {
                        taken.add(results.get(i));
                        kept.set(i);
                    }
                });
        return kept.stream().mapToObj(results::get).toList();
    }

    @Override
    public String toString() {
        return "Catalogue: " + results().size() + " of " + rows.size() + " clouds measured"
                + ensemble()
                        .map(all -> (all.members().size() < results().size()
                                        ? "; "
                                                + (results().size()
                                                        - all.members().size())
                                                + " hold others, and are left out of the ensemble"
                                        : "")
                                + "\n  " + all)
                        .orElse("");
    }
}
