package org.virial.segment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.virial.map.Grid;
import org.virial.support.Parallel;

/** Builds a dendrogram by union-find over the pixels of a map or the voxels of a cube, from the highest down. */
final class MergeTree {
    private static final int NONE = 0;

    private static final class Node {
        int number;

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

    /** By a leaf's highest pixel. */
    private final IntToDoubleFunction minDelta;

    private final int minPixels;
    /** The number of each pixel's node. */
    private final int[] owners;

    /** By number, which rises in order of creation, so children come before their parents. */
    private Node[] nodes = {new Node()};

    /** For each node, toward the outermost one that holds it so far, which points to itself. */
    private int[] above = {NONE};

    private int nodeCount = 1;

    /** The outermost nodes beside the pixel that is being added. */
    private final int[] adjacent = new int[6];

    private int met;

    MergeTree(Grid grid, int channels, Ranking ranking, IntToDoubleFunction minDelta, int minPixels) {
        this.grid = grid;
        this.channels = channels;
        this.minDelta = minDelta;
        this.minPixels = minPixels;
        plane = (int) grid.box().pixels();
        owners = new int[plane * Math.max(1, channels)];
        int width = grid.width();
        for (int rank = 0; rank < ranking.count; rank++) {
            if (rank % 65_536 == 0) {
                Parallel.checkInterrupt();
            }
            add(ranking.cell(rank), ranking.value(rank), width);
        }
    }

    private void add(int pixel, double value, int width) {
        int inPlane = channels == 0 ? pixel : pixel % plane;
        int x = inPlane % width;
        // All are fetched before any is used, so that the waits for memory overlap.
        int west = x > 0 ? owners[pixel - 1] : NONE;
        int east = x < width - 1 ? owners[pixel + 1] : NONE;
        int south = inPlane >= width ? owners[pixel - width] : NONE;
        int north = inPlane < plane - width ? owners[pixel + width] : NONE;
        int before = pixel >= plane ? owners[pixel - plane] : NONE;
        int after = pixel < owners.length - plane ? owners[pixel + plane] : NONE;
        // Most often they lead to one node at once. Then it is their union as bits, and each is either it or none.
        int any = above[west] | above[east] | above[south] | above[north] | above[before] | above[after];
        Node owner;
        if (any == NONE) {
            owner = newNode(pixel, value);
        } else if ((differs(west, any)
                                | differs(east, any)
                                | differs(south, any)
                                | differs(north, any)
                                | differs(before, any)
                                | differs(after, any))
                        == 0
                && above[any] == any) {
            owner = nodes[any];
        } else {
            met = 0;
            meet(west);
            meet(east);
            meet(south);
            meet(north);
            meet(before);
            meet(after);
            owner = met == 1 ? nodes[adjacent[0]] : join(pixel, value);
        }
        owners[pixel] = owner.number;
        owner.ownPixels++;
        owner.lowest = value;
    }

    /** Zero if a neighbour has no node, or one that points to the given one. It takes no branch, which could be mispredicted. */
    private int differs(int node, int top) {
        return (above[node] ^ top) & (-node >> 31);
    }

    private void meet(int node) {
        if (node == NONE) {
            return;
        }
        int top = node;
        while (above[top] != top) {
            above[top] = above[above[top]];
            top = above[top];
        }
        above[node] = top;
        for (int i = 0; i < met; i++) {
            if (adjacent[i] == top) {
                return;
            }
        }
        adjacent[met++] = top;
    }

    private Node newNode(int peak, double value) {
        if (nodeCount == nodes.length) {
            nodes = Arrays.copyOf(nodes, 2 * nodeCount);
            above = Arrays.copyOf(above, 2 * nodeCount);
        }
        Node node = new Node();
        node.number = nodeCount++;
        node.peak = peak;
        node.highest = value;
        nodes[node.number] = node;
        above[node.number] = node.number;
        return node;
    }

    private Node join(int pixel, double level) {
        Node[] joined = new Node[met];
        for (int i = 0; i < met; i++) {
            joined[i] = nodes[adjacent[i]];
        }
        List<Node> significant = new ArrayList<>(4);
        for (Node node : joined) {
            if (!node.leaf || (node.highest != level && standsAlone(node, level))) {
                significant.add(node);
            }
        }
        Node owner = significant.isEmpty() ? joined[0] : significant.get(0);
        if (significant.size() > 1) {
            owner = newNode(pixel, level);
            owner.leaf = false;
        }
        for (Node node : joined) {
            if (node == owner) {
                continue;
            }
            above[node.number] = owner.number;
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
        return leaf.highest - level >= minDelta.applyAsDouble(leaf.peak) && leaf.ownPixels >= minPixels;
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
        List<Node> kept =
                Arrays.stream(nodes, 1, nodeCount).filter(this::isStructure).toList();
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
        Node[] survivors = new Node[nodeCount];
        Arrays.setAll(survivors, number -> survivor(nodes[number]));
        for (int row = 0; row < owners.length; row += grid.width()) {
            place(row, survivors, pixels, byId);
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

    private void place(int row, Node[] survivors, int[] pixels, List<Node> byId) {
        int[] all = owners;
        for (int pixel = row, end = row + grid.width(); pixel < end; pixel++) {
            Node node = survivors[all[pixel]];
            if (node.allPixels > 0) {
                pixels[node.nextFree++] = pixel;
                if (node.id == 0) {
                    byId.add(node);
                    node.id = byId.size();
                }
            }
        }
    }
}
