package org.virial.fits.cloud;

import org.virial.fits.Study;

/** Counts the steps of one stage of a study, from any thread, and tells a listener of each. */
public final class StageCounter {

    private final Study.Progress listener;
    private final String stage;
    /** More steps than an int can hold are told in groups of this size. */
    private final long group;

    private final int total;
    private long done;

    /** Announces a stage, with none of its steps done. */
    public StageCounter(Study.Progress listener, String stage, long steps) {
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
