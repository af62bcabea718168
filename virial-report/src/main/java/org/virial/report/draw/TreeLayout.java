package org.virial.report.draw;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialResult;
import org.virial.map.Boundary;
import org.virial.report.table.Findings;
import org.virial.segment.Structure;

/**
 * A dendrogram with each structure at the height of its radius, so that it shows the scale at which gravity takes over. Places run from 0 to 1, from
 * the lower left.
 */
public record TreeLayout(List<Node> nodes, List<Axis.Tick> ticks) {

    /** A structure, whose line runs up from it and then across to its parent. The largest come first. */
    public record Node(int row, String name, Mark mark, double x, double y, double parentX, double parentY) {}

    /** Empty unless there are branches, and something was measured. */
    public static Optional<TreeLayout> of(Findings findings) {
        List<Catalogue.Row> rows = findings.catalogue().rows();
        if (!findings.hasBranches() || findings.catalogue().results().isEmpty()) {
            return Optional.empty();
        }
        double pixelArea = findings.catalogue().results().get(0).pixelArea();
        double[] radii = rows.stream()
                .mapToDouble(row -> row.result()
                        .map(VirialResult::radius)
                        .orElseGet(() ->
                                Math.sqrt(row.boundary().map(Boundary::pixels).orElse(1) * pixelArea / Math.PI)))
                .toArray();
        DoubleSummaryStatistics range = Arrays.stream(radii).summaryStatistics();
        double low = range.getMin() / 1.25;
        double high = range.getMax() * 1.25;
        DoubleUnaryOperator height = radius -> Math.log(radius / low) / Math.log(high / low);
        int[] parents = parentsOf(rows);
        double[] xs = placesOf(parents);
        return Optional.of(new TreeLayout(
                IntStream.range(0, rows.size())
                        .boxed()
                        .sorted(Comparator.comparingDouble(row -> -radii[row]))
                        .map(row -> {
                            int parent = parents[row] < 0 ? row : parents[row];
                            return new Node(
                                    row,
                                    rows.get(row).name(),
                                    Mark.of(rows.get(row), findings),
                                    xs[row],
                                    height.applyAsDouble(radii[row]),
                                    xs[parent],
                                    height.applyAsDouble(radii[parent]));
                        })
                        .toList(),
                Arrays.stream(Ticks.logarithmic(low, high))
                        .mapToObj(radius -> new Axis.Tick(height.applyAsDouble(radius), radius, Ticks.text(radius)))
                        .toList()));
    }

    /** Each row's parent, or −1. In a table of several fields, each has ids of its own. */
    private static int[] parentsOf(List<Catalogue.Row> rows) {
        Map<List<Object>, Integer> byId = new HashMap<>();
        int[] fields = new int[rows.size()];
        for (int row = 0, field = 0; row < rows.size(); row++) {
            int id = rows.get(row).structure().map(Structure::id).orElse(-row);
            field += byId.containsKey(List.of(field, id)) ? 1 : 0;
            fields[row] = field;
            byId.put(List.of(field, id), row);
        }
        return IntStream.range(0, rows.size())
                .map(row -> byId.getOrDefault(
                        List.of(
                                fields[row],
                                rows.get(row)
                                        .structure()
                                        .map(own -> own.parentId().orElse(Integer.MAX_VALUE))
                                        .orElse(Integer.MAX_VALUE)),
                        -1))
                .toArray();
    }

    /** Leaves lie evenly spaced, and a branch lies amid its own. The tree may be too deep for recursion. */
    private static double[] placesOf(int[] parents) {
        Map<Integer, List<Integer>> children =
                IntStream.range(0, parents.length).boxed().collect(Collectors.groupingBy(row -> parents[row]));
        List<Integer> order = new ArrayList<>();
        for (Deque<Integer> open = new ArrayDeque<>(children.getOrDefault(-1, List.of())); !open.isEmpty(); ) {
            int row = open.pop();
            order.add(row);
            children.getOrDefault(row, List.of()).forEach(open::push);
        }
        Collections.reverse(order);
        double leaves = order.stream().filter(row -> !children.containsKey(row)).count();
        double[] xs = new double[parents.length];
        int placed = 0;
        for (int row : order) {
            xs[row] = children.containsKey(row)
                    ? children.getOrDefault(row, List.of()).stream()
                            .mapToDouble(child -> xs[child])
                            .average()
                            .orElseThrow()
                    : (placed++ + 0.5) / leaves;
        }
        return xs;
    }
}
