package org.virial.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;

/** The four neighbours of a pixel in a flat array. */
public final class Neighbours {
    private Neighbours() {}

    /** The index of the neighbour on side 0 to 3, or -1 past the array's edge. */
    public static int of(int pixel, int side, int width, int height) {
        return switch (side) {
            case 0 -> pixel % width == 0 ? -1 : pixel - 1;
            case 1 -> pixel % width == width - 1 ? -1 : pixel + 1;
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
            for (int side = 0; side < 4; side++) {
                int next = of(pixel, side, width, height);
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
        int height = marked.length / width;
        BitSet open = new BitSet(marked.length);
        for (int i = 0; i < marked.length; i++) {
            if (!marked[i]) {
                open.set(i);
            }
        }
        for (int i = open.nextSetBit(0); i >= 0; i = open.nextSetBit(i + 1)) {
            if (i < width || i >= marked.length - width || i % width == 0 || i % width == width - 1) {
                open.andNot(flood(i, width, height, open::get));
            }
        }
        return open;
    }
}
