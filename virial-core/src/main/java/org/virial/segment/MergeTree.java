package org.virial.segment;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.virial.internal.Parallel;
import org.virial.map.Grid;

/** Builds a dendrogram by union-find over the pixels of a map or the voxels of a cube, from the highest down. */
@SuppressWarnings("NonApiType") // Calls through the interface cost a short run a tenth of its time.
final class MergeTree {
    private static final class Node {
        /** Toward the outermost structure that holds this one so far; null at the top. */
        @Nullable
        Node above;

        /** Toward the structure that took over this one's pixels, if it was too slight to stand alone. */
        @Nullable
        Node absorber;

        @Nullable
        Node parent;

        boolean leaf = true;
        int peak;
        double highest;
        double lowest;
        int ownPixels;
        int allPixels;
        int start;
        int nextFree;
        int id;
    }

    private final Grid grid;
    private final int plane;

    /** Zero for a map. */
    private final int channels;

    private final double minDelta;
    private final int minPixels;
    private final @Nullable Node[] owners;

    /** In order of creation, so children come before their parents. */
    private final List<Node> nodes = new ArrayList<>();

    MergeTree(Grid grid, int channels, Ranking ranking, double minDelta, int minPixels) {
        this.grid = grid;
        this.channels = channels;
        this.minDelta = minDelta;
        this.minPixels = minPixels;
        plane = (int) grid.box().pixels();
        owners = new Node[plane * Math.max(1, channels)];
        ArrayList<Node> adjacent = new ArrayList<>(6);
        for (int rank = 0; rank < ranking.count; rank++) {
            if (rank % 65_536 == 0) {
                Parallel.checkInterrupt();
            }
            add(ranking.cell(rank), ranking.value(rank), adjacent);
        }
    }

    private void add(int pixel, double value, ArrayList<Node> adjacent) {
        adjacent.clear();
        int width = grid.width();
        int inPlane = pixel % plane;
        int x = inPlane % width;
        meet(x > 0 ? pixel - 1 : -1, adjacent);
        meet(x < width - 1 ? pixel + 1 : -1, adjacent);
        meet(inPlane >= width ? pixel - width : -1, adjacent);
        meet(inPlane < plane - width ? pixel + width : -1, adjacent);
        meet(pixel - plane, adjacent);
        meet(pixel < owners.length - plane ? pixel + plane : -1, adjacent);
        Node owner = adjacent.isEmpty()
                ? newNode(pixel, value)
                : adjacent.size() == 1 ? adjacent.get(0) : join(pixel, value, adjacent);
        owners[pixel] = owner;
        owner.ownPixels++;
        owner.lowest = value;
    }

    private void meet(int neighbour, ArrayList<Node> adjacent) {
        Node owner = neighbour < 0 ? null : owners[neighbour];
        Node top = owner == null ? null : top(owner);
        // Most neighbours belong to the structure that was met first.
        if (top != null && (adjacent.isEmpty() || (adjacent.get(0) != top && !adjacent.contains(top)))) {
            adjacent.add(top);
        }
    }

    private Node newNode(int peak, double value) {
        Node node = new Node();
        node.peak = peak;
        node.highest = value;
        nodes.add(node);
        return node;
    }

    private Node join(int pixel, double level, List<Node> adjacent) {
        List<Node> significant = new ArrayList<>(4);
        for (Node node : adjacent) {
            if (!node.leaf || (node.highest != level && standsAlone(node, level))) {
                significant.add(node);
            }
        }
        Node owner = significant.isEmpty() ? adjacent.get(0) : significant.get(0);
        if (significant.size() > 1) {
            owner = newNode(pixel, level);
            owner.leaf = false;
        }
        for (Node node : adjacent) {
            if (node == owner) {
                continue;
            }
            node.above = owner;
            owner.peak = node.highest > owner.highest ? node.peak : owner.peak;
            owner.highest = Math.max(owner.highest, node.highest);
            if (significant.contains(node)) {
                node.parent = owner;
            } else {
                node.absorber = owner;
                owner.ownPixels += node.ownPixels;
            }
        }
        return owner;
    }

    private boolean standsAlone(Node leaf, double level) {
        return leaf.highest - level >= minDelta && leaf.ownPixels >= minPixels;
    }

    private static Node top(Node start) {
        Node node = start;
        for (Node next = node.above; next != null; next = node.above) {
            node.above = next.above == null ? next : next.above;
            node = next;
        }
        return node;
    }

    private static Node survivor(Node start) {
        Node node = start;
        for (Node next = node.absorber; next != null; next = node.absorber) {
            node.absorber = next.absorber == null ? next : next.absorber;
            node = next;
        }
        return node;
    }

    private boolean isStructure(Node node) {
        return node.absorber == null && (!node.leaf || node.parent != null || standsAlone(node, node.lowest));
    }

    /** Lays the pixels out so that each structure, with all that it holds, is one stretch of one array. */
    List<Structure> structures() {
        List<Node> kept = nodes.stream().filter(this::isStructure).toList();
        for (Node node : kept) {
            node.allPixels += node.ownPixels;
            if (node.parent != null) {
                node.parent.allPixels += node.allPixels;
            }
        }
        Node forest = new Node();
        for (int i = kept.size() - 1; i >= 0; i--) {
            Node node = kept.get(i);
            Node holder = node.parent == null ? forest : node.parent;
            node.start = holder.nextFree;
            node.nextFree = node.start;
            holder.nextFree += node.allPixels;
        }
        int[] pixels = new int[forest.nextFree];
        List<Node> byId = new ArrayList<>();
        for (int pixel = 0; pixel < owners.length; pixel++) {
            Node owner = owners[pixel];
            Node node = owner == null ? null : survivor(owner);
            if (node != null && node.allPixels > 0) {
                pixels[node.nextFree++] = pixel;
                if (node.id == 0) {
                    byId.add(node);
                    node.id = byId.size();
                }
            }
        }
        return byId.stream()
                .map(node -> new Structure(
                        node.id,
                        node.parent == null ? 0 : node.parent.id,
                        node.leaf,
                        node.peak,
                        grid,
                        channels > 0,
                        pixels,
                        node.start,
                        node.allPixels))
                .toList();
    }
}
