package org.virial.support;

import org.virial.diagnostic.VirialException;

/** Keeps a failure of a file or of the memory from being taken for a property of a cloud. */
public final class Failures {
    private Failures() {}

    /** A refusal that a caller is about to record or to pass over. One of a file or of the memory is thrown again instead. */
    public static VirialException ofTheCloud(VirialException refusal) {
        return switch (refusal.kind()) {
            case UNREADABLE_FILE, TOO_LARGE -> throw refusal;
            case INVALID_REQUEST, UNMEASURABLE_CLOUD -> refusal.as(VirialException.Kind.UNMEASURABLE_CLOUD);
        };
    }
}
