package org.virial.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered tasks on the caller and on a {@link Crew} that ends with the call, so the library keeps no pool. Each task writes its own slot, which
 * keeps results independent of the number of threads.
 */
public final class Parallel {

    private Parallel() {}

    /** Set on a thread that is working through tasks. The cores are then busy, so a nested loop stays on its thread. */
    private static final ThreadLocal<Boolean> WORKING = new ThreadLocal<>();

    /** Set while a caller's limit must reach code that takes none, such as a decomposer. */
    private static final ThreadLocal<Crew> CREW = new ThreadLocal<>();

    public static int availableThreads() {
        Crew crew = CREW.get();
        return crew != null ? crew.threads : Runtime.getRuntime().availableProcessors();
    }

    /** Runs work during which {@link #availableThreads} is {@code threads}, and whose parallel steps share their helpers. */
    public static <T> T limitedTo(int threads, Supplier<T> work) {
        Crew outer = CREW.get();
        if (outer != null && outer.threads == threads) {
            return work.get();
        }
        try (Crew crew = new Crew(threads)) {
            CREW.set(crew);
            return work.get();
        } finally {
            CREW.set(outer);
        }
    }

    /** Ends a long call whose thread was interrupted, and leaves the flag set. */
    public static void checkInterrupt() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("Interrupted");
        }
    }

    /** Runs tasks 0 to {@code tasks - 1}. Each thread asks {@code workers} once, and so has its own scratch space. */
    public static void run(int tasks, int threads, Supplier<IntConsumer> workers) {
        AtomicInteger next = new AtomicInteger();
        Runnable drain = () -> {
            IntConsumer worker = workers.get();
            for (int task = next.getAndIncrement(); task < tasks; task = next.getAndIncrement()) {
                checkInterrupt();
                worker.accept(task);
            }
        };
        if (Math.min(tasks, threads) <= 1 || WORKING.get() != null) {
            drain.run();
            return;
        }
        checkInterrupt();
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        Runnable work = () -> {
            WORKING.set(true);
            try {
                drain.run();
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
                next.set(tasks);
            } finally {
                WORKING.remove();
            }
        };
        int count = Math.min(tasks, threads);
        Crew crew = CREW.get();
        if (crew != null && crew.threads >= count) {
            crew.runOn(count, work);
        } else {
            try (Crew own = new Crew(count)) {
                own.runOn(count, work);
            }
        }
        Throwable thrown = failure.get();
        if (thrown instanceof Error error) {
            throw error;
        }
        if (thrown instanceof RuntimeException exception) {
            throw exception;
        }
    }

    /** The values of tasks 0 to {@code tasks - 1}, in order. */
    public static <T> List<T> map(int tasks, int threads, IntFunction<T> task) {
        List<T> results = new ArrayList<>(Collections.nCopies(tasks, null));
        run(tasks, threads, () -> i -> results.set(i, task.apply(i)));
        return List.copyOf(results);
    }

    /** The results of two independent pieces of work. */
    public record Both<A, B>(A first, B second) {}

    /** Does two pieces of work side by side, if they are worth a thread and one is free. */
    public static <A, B> Both<A, B> both(boolean worthAThread, Supplier<A> first, Supplier<B> second) {
        List<A> one = new ArrayList<>(1);
        List<B> other = new ArrayList<>(1);
        run(2, worthAThread ? availableThreads() : 1, () -> task -> {
            if (task == 0) {
                one.add(first.get());
            } else {
                other.add(second.get());
            }
        });
        return new Both<>(one.get(0), other.get(0));
    }
}
