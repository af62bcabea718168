package org.virial.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Phaser;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParallelTest {
    @Test
    void workersAreDaemonsAndPassOnTheirFailures() {
        Thread caller = Thread.currentThread();
        assertThat(Parallel.map(
                        800,
                        4,
                        i -> Thread.currentThread().isDaemon()
                                || Thread.currentThread().equals(caller)))
                .containsOnly(true);
        assertThatThrownBy(() -> Parallel.map(8, 4, i -> 1 / (i - 5))).isInstanceOf(ArithmeticException.class);
    }

    @Test
    void anInterruptEndsWorkThatIsUnderWay() {
        Thread caller = Thread.currentThread();
        Set<Thread> seen = ConcurrentHashMap.newKeySet();
        Phaser both = new Phaser(2);
        assertThatThrownBy(() -> Parallel.run(Integer.MAX_VALUE, 2, () -> {
                    seen.add(Thread.currentThread());
                    both.arriveAndAwaitAdvance();
                    return task -> {
                        if (task == 10) {
                            caller.interrupt();
                        }
                    };
                }))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(seen).hasSize(2).filteredOn(Thread::isAlive).containsOnly(caller);
    }

    @Test
    void theStepsOfOneCallShareTheirHelpersWhichEndWithIt() {
        Set<Thread> seen = ConcurrentHashMap.newKeySet();
        Parallel.limitedTo(3, () -> {
            for (int step = 0; step < 20; step++) {
                Phaser all = new Phaser(3);
                Parallel.run(3, Parallel.availableThreads(), () -> task -> {
                    seen.add(Thread.currentThread());
                    all.arriveAndAwaitAdvance();
                });
            }
            return seen;
        });
        assertThat(seen).hasSize(3).filteredOn(Thread::isAlive).containsOnly(Thread.currentThread());
    }

    @Test
    void aFailedStepLeavesTheHelpersFitForTheNext() {
        assertThat(Parallel.limitedTo(2, () -> {
                    assertThatThrownBy(() -> Parallel.map(8, 2, i -> 1 / (i - 5)))
                            .isInstanceOf(ArithmeticException.class);
                    return Parallel.map(3, 2, i -> i * i);
                }))
                .containsExactly(0, 1, 4);
    }

    @Property(seed = "1", tries = 25)
    void stretchesCoverEachRowOnce(
            @ForAll @IntRange(max = 3000) int rows, @ForAll @IntRange(min = 1, max = 50_000) int width) {
        int[] visits = new int[rows];
        Stretches.run(rows, width, (start, end) -> IntStream.range(start, end).forEach(row -> visits[row]++));
        assertThat(Arrays.stream(visits).filter(count -> count != 1)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5, 196_607, 196_608, 400_001})
    void aSumOverStretchesIsWholeAndHasTheSameBitsOnAnyThreads(int count) {
        IntFunction<Double> on = threads -> Parallel.limitedTo(
                threads,
                () -> Stretches.sum(
                        count,
                        (start, end) -> IntStream.range(start, end)
                                .mapToDouble(i -> 1 / ((i + 1.0) * (i + 2)))
                                .sum()));
        assertThat(on.apply(1)).isCloseTo(count / (count + 1.0), within(1e-14)).isEqualTo(on.apply(3));
    }
}
