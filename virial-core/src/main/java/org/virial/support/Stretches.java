package org.virial.support;

/** Shares out a plain pass over a large array among the threads at hand. A small one stays on its thread. */
public final class Stretches {
    private static final int VALUES_EACH = 1 << 15;
    private static final int FEWEST_SHARED = 6;

    private Stretches() {}

    /** Work on the items from {@code start} up to {@code end}. */
    @FunctionalInterface
    public interface Work {
        void run(int start, int end);
    }

    /** The part of a sum from {@code start} up to {@code end}. */
    @FunctionalInterface
    public interface Part {
        double of(int start, int end);
    }

    public static void run(int values, Work work) {
        run(values, 1, work);
    }

    /** The same for rows of a width. */
    public static void run(int rows, int width, Work work) {
        int each = Math.max(1, VALUES_EACH / width);
        if (rows / each < FEWEST_SHARED) {
            work.run(0, rows);
        } else {
            Parallel.run(
                    (rows - 1) / each + 1,
                    Parallel.availableThreads(),
                    () -> task -> work.run(task * each, task * each + Math.min(each, rows - task * each)));
        }
    }

    /** The parts and their order depend on the number of values alone, and so do the sum's bits. */
    public static double sum(int values, Part part) {
        double[] parts = new double[values / VALUES_EACH + 1];
        run(values, (start, end) -> parts[start / VALUES_EACH] = part.of(start, end));
        double sum = 0;
        for (double own : parts) {
            sum += own;
        }
        return sum;
    }
}
