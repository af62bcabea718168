package org.virial.support;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * The daemon threads that help one caller until its call returns. They start when first needed. An iteration has hundreds of
 * short parallel steps, and a new thread for each would cost a tenth of its time.
 */
final class WorkerThreads implements AutoCloseable {
    /** With the caller. */
    final int threads;

    private final List<Thread> helpers = new CopyOnWriteArrayList<>();
    private @Nullable ExecutorService executor;

    WorkerThreads(int threads) {
        this.threads = threads;
    }

    /** Runs work that throws nothing on so many threads at once, the caller's among them, and waits for all. */
    void runOn(int count, Runnable work) {
        if (executor == null) {
            executor = Executors.newFixedThreadPool(threads - 1, this::newHelper);
        }
        List<Future<?>> shares = new ArrayList<>();
        for (int i = 1; i < count; i++) {
            shares.add(executor.submit(work));
        }
        work.run();
        try {
            for (Future<?> share : shares) {
                share.get();
            }
        } catch (InterruptedException e) {
            shares.forEach(share -> share.cancel(true));
            Thread.currentThread().interrupt();
            throw new CancellationException("Interrupted");
        } catch (ExecutionException e) {
            throw new IllegalStateException(e);
        }
    }

    private Thread newHelper(Runnable work) {
        Thread helper = new Thread(work, "virial-worker");
        helper.setDaemon(true);
        helpers.add(helper);
        return helper;
    }

    /** Waits for the helpers even if the caller is interrupted. They have then been interrupted too. */
    @Override
    public void close() {
        if (executor == null) {
            return;
        }
        executor.shutdown();
        boolean interrupted = false;
        for (Thread helper : helpers) {
            while (helper.isAlive()) {
                try {
                    helper.join();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
