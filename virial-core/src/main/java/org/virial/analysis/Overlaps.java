package org.virial.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.virial.map.Boundary;
import org.virial.map.Voxels;

/** Which pixels or voxels the clouds that were added so far have taken, field by field. */
final class Overlaps {
    /** A row of pixels, with an x of −1, or the spectrum of one pixel. */
    private record Row(Object field, int x, int y) {}

    /** The pixels or channels from {@code first} up to {@code end} of one row. */
    private record Run(int first, int end, int owner) {}

    private final Map<Row, List<Run>> runs = new HashMap<>();
    private final List<VirialResult> owners = new ArrayList<>();

    /** Which clouds count as their voxels or their velocity range. The others count as their pixels. */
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
        return new Overlaps(cloud -> cloud.view.massFromLine());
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
        shared.keySet().removeIf(other -> areApartInVelocity(cloud, owners.get(other)));
        return shared;
    }

    private boolean areApartInVelocity(VirialResult cloud, VirialResult other) {
        return byVoxels.test(cloud)
                && cloud.boundary()
                        .velocityRange()
                        .flatMap(own -> other.boundary().velocityRange().map(range -> !range.overlaps(own)))
                        .orElse(false);
    }

    /** The earlier clouds of which a cloud holds over half, by their places in the order of adding. */
    List<Integer> heldBy(VirialResult cloud) {
        return sharedWith(cloud).entrySet().stream()
                .filter(other -> 2 * other.getValue() > sizeOf(owners.get(other.getKey())))
                .map(Map.Entry::getKey)
                .toList();
    }

    private void forEachRun(VirialResult cloud, BiConsumer<Row, Run> action) {
        Voxels voxels = voxelsOf(cloud).orElse(null);
        Boundary boundary = cloud.boundary();
        Runs found = new Runs(cloud.fieldKey(), action);
        if (voxels == null) {
            boundary.forEach((x, y) -> found.at(-1, y, x));
        } else {
            voxels.forEach(found);
        }
        found.finish();
    }

    /** Joins the cells of a row, which come in order. */
    private final class Runs implements Voxels.Action {
        private final Object field;
        private final BiConsumer<Row, Run> action;
        private int rowX;
        private int rowY;
        private int first;
        private int end;

        Runs(Object field, BiConsumer<Row, Run> action) {
            this.field = field;
            this.action = action;
        }

        @Override
        public void at(int x, int y, int cell) {
            if (cell != end || x != rowX || y != rowY) {
                finish();
                rowX = x;
                rowY = y;
                first = cell;
            }
            end = cell + 1;
        }

        void finish() {
            if (end > first) {
                action.accept(new Row(field, rowX, rowY), new Run(first, end, owners.size()));
            }
        }
    }
}
