package org.virial.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.virial.map.Boundary;
import org.virial.map.PixelBox;

/** Which pixels the clouds that were added so far have taken, field by field. */
final class Overlaps {
    private record Row(Object field, int y) {}

    /** The pixels from {@code first} up to {@code end} of one row. */
    private record Run(int first, int end, int owner) {}

    private final Map<Row, List<Run>> runs = new HashMap<>();
    private final List<VirialResult> owners = new ArrayList<>();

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
                .anyMatch(other -> 2 * other.getValue()
                        > owners.get(other.getKey()).boundary().pixels());
    }

    private void forEachRun(VirialResult cloud, BiConsumer<Row, Run> action) {
        Boundary boundary = cloud.boundary();
        PixelBox box = boundary.box();
        for (int y = box.y(); y < box.endY(); y++) {
            for (int x = box.x(); x < box.endX(); x++) {
                int first = x;
                while (boundary.contains(x, y)) {
                    x++;
                }
                if (x > first) {
                    action.accept(new Row(cloud.fieldKey, y), new Run(first, x, owners.size()));
                }
            }
        }
    }
}
