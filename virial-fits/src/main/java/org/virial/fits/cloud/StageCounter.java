package org.virial.fits.cloud;

/** Counts the steps of one stage of a study, from any thread, and tells a listener of each. */
public final class StageCounter {
    /** Hears that so many of a stage's steps are done. */
    @FunctionalInterface
    public interface Listener {
        void update(String stage, int done, int total);
    }

    private final Listener listener;
    private final String stage;
    /** More steps than an int can hold are told in groups of this size. */
    private final long group;

    private final int total;
    private long done;

    /** Announces a stage, with none of its steps done. */
    public StageCounter(Listener listener, String stage, long steps) {
        this.listener = listener;
        this.stage = stage;
        group = 1 + steps / Integer.MAX_VALUE;
        total = (int) (steps / group);
        listener.update(stage, 0, total);
    }

    public synchronized void add(int steps) {
        done += steps;
        listener.update(stage, (int) (done / group), total);
    }
}
