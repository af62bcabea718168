package org.virial.numeric;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.virial.support.Parallel;

/** The four neighbours of a pixel in a flat array. */
public final class Neighbours {
    private Neighbours() {}

    /** The index of the neighbour on side 0 to 3, or -1 past the array's edge. */
    public static int of(int pixel, int side, int width, int height) {
        return of(pixel, pixel % width, side, width, height);
    }

    /** The same where the pixel's column is known, which saves a division. */
    public static int of(int pixel, int x, int side, int width, int height) {
        return switch (side) {
            case 0 -> x == 0 ? -1 : pixel - 1;
            case 1 -> x == width - 1 ? -1 : pixel + 1;
            case 2 -> pixel < width ? -1 : pixel - width;
            default -> pixel >= width * (height - 1) ? -1 : pixel + width;
        };
    }

    public static boolean isAlongX(int side) {
        return side < 2;
    }

    /** The 4-connected set of pixels that pass {@code open} and can be reached from {@code start}. */
    public static BitSet flood(int start, int width, int height, IntPredicate open) {
        BitSet reached = new BitSet();
        int[] stack = new int[64];
        int size = 0;
        stack[size++] = start;
        while (size > 0) {
            int seed = stack[--size];
            if (reached.get(seed)) {
                continue;
            }
            Parallel.checkInterrupt();
            int row = seed - seed % width;
            int first = seed;
            int end = seed + 1;
            while (first > row && open.test(first - 1)) {
                first--;
            }
            while (end < row + width && open.test(end)) {
                end++;
            }
            reached.set(first, end);
            if (size + end - first + 1 > stack.length) {
                stack = Arrays.copyOf(stack, 2 * (size + end - first + 1));
            }
            if (row > 0) {
                size = addSeeds(first - width, end - width, reached, open, stack, size);
            }
            if (row < width * (height - 1)) {
                size = addSeeds(first + width, end + width, reached, open, stack, size);
            }
        }
        return reached;
    }

    /** Puts one pixel of each open stretch that has not been reached on the stack, and returns its new size. */
    private static int addSeeds(int first, int end, BitSet reached, IntPredicate open, int[] stack, int size) {
        int filled = size;
        for (int pixel = first; pixel < end; pixel++) {
            if (!reached.get(pixel) && open.test(pixel)) {
                stack[filled++] = pixel;
                while (pixel + 1 < end && open.test(pixel + 1)) {
                    pixel++;
                }
            }
        }
        return filled;
    }

    /** The pixels that are not marked, and from which no 4-connected path of such pixels leads to the array's edge. */
    public static BitSet enclosed(boolean[] marked, int width) {
        // What has no mark on one side of it in its row is open, and so only the rest needs a search.
        BitSet between = new BitSet(marked.length);
        for (int row = width; row < marked.length - width; row += width) {
            int first = row;
            int last = row + width - 1;
            while (first < last && !marked[first]) {
                first++;
            }
            while (first < last && !marked[last]) {
                last--;
            }
            for (int i = first + 1; i < last; i++) {
                if (!marked[i]) {
                    between.set(i);
                }
            }
        }
        return cutOff(
                between,
                width,
                marked.length / width,
                i -> !(marked[i - width] || between.get(i - width)) || !(marked[i + width] || between.get(i + width)));
    }

    /** The pixels of a set from which no 4-connected path within it leads to one that passes {@code goal}. */
    public static BitSet cutOff(BitSet pixels, int width, int height, IntPredicate goal) {
        BitSet found = new BitSet();
        for (int[] part : parts(pixels, width, height)) {
            boolean arrives = false;
            for (int i = 0; i < part.length && !arrives; i++) {
                arrives = goal.test(part[i]);
            }
            for (int i = 0; i < part.length && !arrives; i++) {
                found.set(part[i]);
            }
        }
        return found;
    }

    /** The 4-connected parts of a set of pixels. */
    public static List<int[]> parts(BitSet pixels, int width, int height) {
        List<int[]> parts = new ArrayList<>();
        if (pixels.isEmpty()) {
            return parts;
        }
        boolean[] seen = new boolean[width * height];
        int[] queue = new int[pixels.cardinality()];
        for (int start = pixels.nextSetBit(0); start >= 0; start = pixels.nextSetBit(start + 1)) {
            if (!seen[start]) {
                seen[start] = true;
                queue[0] = start;
                int size = 1;
                for (int done = 0; done < size; done++) {
                    for (int side = 0, pixel = queue[done], x = pixel % width; side < 4; side++) {
                        int next = of(pixel, x, side, width, height);
                        if (next >= 0 && !seen[next] && pixels.get(next)) {
                            seen[next] = true;
                            queue[size++] = next;
                        }
                    }
                }
                parts.add(Arrays.copyOf(queue, size));
            }
        }
        return parts;
    }
}
