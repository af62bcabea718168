package org.virial.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.virial.map.Boundary;
import org.virial.map.PixelBox;
import org.virial.map.Voxels;

/** Which pixels or voxels the clouds that were added so far have taken, field by field. */
final class Overlaps {
    /** A row of pixels, with an x of −1, or the spectrum of one pixel. */
    private record Row(Object field, int x, int y) {}

    /** The pixels or channels from {@code first} up to {@code end} of one row. */
    private record Run(int first, int end, int owner) {}

    private final Map<Row, List<Run>> runs = new HashMap<>();
    private final List<VirialResult> owners = new ArrayList<>();

    /** Which clouds count as their voxels. The others count as their pixels. */
    private final Predicate<VirialResult> byVoxels;

    private Overlaps(Predicate<VirialResult> byVoxels) {
        this.byVoxels = byVoxels;
    }

    /** For whether clouds are distinct. */
    static Overlaps ofGas() {
        return new Overlaps(cloud -> true);
    }

    /** For whether mass counts twice: a column map gives each cloud the whole line of sight. */
    static Overlaps ofMass() {
        return new Overlaps(cloud -> cloud.origin.ownColumn());
    }

    private Optional<Voxels> voxelsOf(VirialResult cloud) {
        return cloud.boundary().voxels().filter(voxels -> byVoxels.test(cloud));
    }

    int sizeOf(VirialResult cloud) {
        return voxelsOf(cloud).map(Voxels::count).orElseGet(cloud.boundary()::pixels);
    }

    void add(VirialResult cloud) {
        forEachRun(
                cloud,
                (row, run) ->
                        runs.computeIfAbsent(row, absent -> new ArrayList<>()).add(run));
        owners.add(cloud);
    }

    /** How many pixels a cloud shares with each earlier one that it meets, by that one's place in the order of adding. */
    Map<Integer, Integer> sharedWith(VirialResult cloud) {
        Map<Integer, Integer> shared = new TreeMap<>();
        forEachRun(cloud, (row, run) -> {
            for (Run other : runs.getOrDefault(row, List.of())) {
                int count = Math.min(run.end, other.end) - Math.max(run.first, other.first);
                if (count > 0) {
                    shared.merge(other.owner, count, Integer::sum);
                }
            }
        });
        return shared;
    }

    /** Whether a cloud holds over half of an earlier one. */
    boolean holdsAnother(VirialResult cloud) {
        return sharedWith(cloud).entrySet().stream()
                .anyMatch(other -> 2 * other.getValue() > sizeOf(owners.get(other.getKey())));
    }

    private void forEachRun(VirialResult cloud, BiConsumer<Row, Run> action) {
        Voxels voxels = voxelsOf(cloud).orElse(null);
        Boundary boundary = cloud.boundary();
        PixelBox box = voxels == null ? boundary.box() : voxels.box();
        for (int row = box.y(); row < box.endY(); row++) {
            int y = row;
            if (voxels == null) {
                runsOf(
                        new Row(cloud.origin.fieldKey(), -1, y),
                        box.x(),
                        box.endX(),
                        x -> boundary.contains(x, y),
                        action);
            } else {
                IntStream.range(box.x(), box.endX())
                        .forEach(x -> runsOf(
                                new Row(cloud.origin.fieldKey(), x, y),
                                voxels.firstChannel(),
                                voxels.lastChannel() + 1,
                                channel -> voxels.contains(x, y, channel),
                                action));
            }
        }
    }

    private void runsOf(Row row, int from, int to, IntPredicate taken, BiConsumer<Row, Run> action) {
        for (int at = from; at < to; at++) {
            int first = at;
            while (taken.test(at)) {
                at++;
            }
            if (at > first) {
                action.accept(row, new Run(first, at, owners.size()));
            }
        }
    }
}
