package org.virial.numeric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class NeighboursTest {
    @Test
    void partsDoNotJoinAtCornersOrAroundTheEndOfARow() {
        BitSet pixels = new BitSet();
        IntStream.of(3, 4, 8, 9, 14).forEach(pixels::set);
        assertThat(Neighbours.parts(pixels, 4, 4)).containsExactly(new int[] {3}, new int[] {4, 8, 9}, new int[] {14});
    }

    @Property(seed = "1", tries = 150)
    void floodsAndEnclosedPixelsAreThoseOfSpreadingStepByStep(
            @ForAll @IntRange(min = 1, max = 150) int width,
            @ForAll @IntRange(min = 1, max = 20) int height,
            @ForAll @DoubleRange(max = 1) double share,
            @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        boolean[] marked = new boolean[width * height];
        for (int i = 0; i < marked.length; i++) {
            marked[i] = random.nextDouble() < share;
        }
        int start = random.nextInt(marked.length);
        assertThat(Neighbours.flood(start, width, height, i -> marked[i]))
                .isEqualTo(spread(i -> i == start, i -> marked[i], width, height));

        BitSet outside = spread(
                i -> !marked[i] && (i % width % Math.max(1, width - 1) == 0 || i < width || i >= marked.length - width),
                i -> !marked[i],
                width,
                height);
        assertThat(Neighbours.enclosed(marked, width).stream().toArray())
                .isEqualTo(IntStream.range(0, marked.length)
                        .filter(i -> !marked[i] && !outside.get(i))
                        .toArray());
    }

    private static BitSet spread(IntPredicate starts, IntPredicate open, int width, int height) {
        BitSet reached = new BitSet();
        IntStream.range(0, width * height).filter(starts).forEach(reached::set);
        for (int before = -1; before < reached.cardinality(); ) {
            before = reached.cardinality();
            for (int i = 0; i < width * height; i++) {
                boolean beside = (i % width > 0 && reached.get(i - 1))
                        || (i % width < width - 1 && reached.get(i + 1))
                        || (i >= width && reached.get(i - width))
                        || reached.get(i + width);
                if (beside && open.test(i)) {
                    reached.set(i);
                }
            }
        }
        return reached;
    }
}
