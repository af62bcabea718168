package org.virial.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;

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
        reached.set(start);
        while (size > 0) {
            int pixel = stack[--size];
            if (size + 4 > stack.length) {
                Parallel.checkInterrupt();
                stack = Arrays.copyOf(stack, 2 * stack.length);
            }
            int x = pixel % width;
            for (int side = 0; side < 4; side++) {
                int next = of(pixel, x, side, width, height);
                if (next >= 0 && !reached.get(next) && open.test(next)) {
                    reached.set(next);
                    stack[size++] = next;
                }
            }
        }
        return reached;
    }

    /** The pixels that are not marked, and from which no 4-connected path of such pixels leads to the array's edge. */
    public static BitSet enclosed(boolean[] marked, int width) {
        boolean[] open = new boolean[marked.length];
        for (int i = 0; i < marked.length; i++) {
            open[i] = !marked[i];
        }
        return cutOff(
                open, width, i -> i < width || i >= open.length - width || i % width == 0 || i % width == width - 1);
    }

    /** The marked pixels from which no 4-connected path of such pixels leads to one that passes {@code goal}. */
    static BitSet cutOff(boolean[] marked, int width, IntPredicate goal) {
        int height = marked.length / width;
        boolean[] left = marked.clone();
        int[] queue = new int[marked.length];
        BitSet found = new BitSet();
        for (int start = 0; start < left.length; start++) {
            if (left[start]) {
                left[start] = false;
                queue[0] = start;
                int size = 1;
                boolean arrives = false;
                for (int done = 0; done < size; done++) {
                    int pixel = queue[done];
                    arrives = arrives || goal.test(pixel);
                    for (int side = 0, x = pixel % width; side < 4; side++) {
                        int next = of(pixel, x, side, width, height);
                        if (next >= 0 && left[next]) {
                            left[next] = false;
                            queue[size++] = next;
                        }
                    }
                }
                for (int i = 0; i < size && !arrives; i++) {
                    found.set(queue[i]);
                }
            }
        }
        return found;
    }
}
