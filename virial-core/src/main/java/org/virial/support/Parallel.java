package org.virial.support;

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
 * Runs numbered tasks on the caller and on a {@link WorkerThreads} that ends with the call, so the library keeps no pool. Each task writes its own slot, which
 * keeps results independent of the number of threads.
 */
public final class Parallel {

    private Parallel() {}

    /** Set on a thread that is working through tasks. The cores are then busy, so a nested loop stays on its thread. */
    private static final ThreadLocal<Boolean> WORKING = new ThreadLocal<>();

    /** Set while a caller's limit must reach code that takes none, such as a decomposer. */
    private static final ThreadLocal<WorkerThreads> WORKERS = new ThreadLocal<>();

    public static int availableThreads() {
        WorkerThreads workers = WORKERS.get();
        return workers != null ? workers.threads : Runtime.getRuntime().availableProcessors();
    }

    /** Runs work during which {@link #availableThreads} is {@code threads}, and whose parallel steps share their helpers. */
    public static <T> T limitedTo(int threads, Supplier<T> work) {
        WorkerThreads outer = WORKERS.get();
        if (outer != null && outer.threads == threads) {
            return work.get();
        }
        try (WorkerThreads workers = new WorkerThreads(threads)) {
            WORKERS.set(workers);
            return work.get();
        } finally {
            WORKERS.set(outer);
        }
    }

    /** Ends a long call whose thread was interrupted, and leaves the flag set. */
    public static void checkInterrupt() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("Interrupted");
        }
    }

    /** Runs tasks 0 to {@code tasks - 1}. Each thread asks {@code perThread} once, and so has its own scratch space. */
    public static void run(int tasks, int threads, Supplier<IntConsumer> perThread) {
        AtomicInteger next = new AtomicInteger();
        Runnable drain = () -> {
            IntConsumer worker = perThread.get();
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
        WorkerThreads workers = WORKERS.get();
        if (workers != null && workers.threads >= count) {
            workers.runOn(count, work);
        } else {
            try (WorkerThreads own = new WorkerThreads(count)) {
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

    /** The results of two steps. */
    public record Both<A, B>(A first, B second) {}

    /** Runs two steps, neither of which changes what the other reads, on up to two threads. */
    public static <A, B> Both<A, B> both(int threads, Supplier<A> first, Supplier<B> second) {
        List<A> firsts = new ArrayList<>();
        List<B> seconds = new ArrayList<>();
        run(2, threads, () -> task -> {
            if (task == 0) {
                firsts.add(first.get());
            } else {
                seconds.add(second.get());
            }
        });
        return new Both<>(firsts.get(0), seconds.get(0));
    }
}
