package org.virial.internal;

import org.virial.diagnostic.VirialException;

/** Keeps a file's failure from being taken for a property of a cloud. */
public final class Failures {
    private Failures() {}

    /** A refusal that a caller is about to record or to pass over. One of a file is thrown again instead. */
    public static VirialException ofTheCloud(VirialException refusal) {
        if (refusal.kind() == VirialException.Kind.UNREADABLE_FILE) {
            throw refusal;
        }
        return refusal.as(VirialException.Kind.UNMEASURABLE_CLOUD);
    }
}
