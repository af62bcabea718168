package org.virial.support;

import java.util.function.Supplier;
import org.virial.diagnostic.VirialException;

/** Refuses work that cannot fit in memory, before any is allocated. */
public final class Heap {
    private static final long MIB = 1 << 20;
    private static final long LARGEST_ARRAY = Integer.MAX_VALUE - 8;

    private Heap() {}

    /** Refuses if {@code bytes}, inputs included, exceed what the heap can ever give. */
    public static void require(Supplier<String> work, double bytes) {
        if (bytes < 8 * MIB) {
            return;
        }
        long limit = Runtime.getRuntime().maxMemory();
        double needed = 1.15 * bytes + 8 * MIB;
        if (needed > limit) {
            long mebibytes = (long) Math.ceil(needed / MIB);
            throw new VirialException(work.get() + " would need about " + mebibytes + " MiB, and the heap holds "
                            + limit / MIB + " MiB. Give Java more (-Xmx" + (mebibytes + mebibytes / 4)
                            + "m), or use a smaller area.")
                    .as(VirialException.Kind.TOO_LARGE);
        }
    }

    /** The length of an array that is needed together with others, {@code bytesEach} for an element in all. */
    public static int length(Supplier<String> work, long elements, int bytesEach) {
        if (elements > LARGEST_ARRAY) {
            throw new VirialException(work.get() + " has " + elements + " elements, and Java's arrays hold "
                            + LARGEST_ARRAY + ". Use a smaller area.")
                    .as(VirialException.Kind.TOO_LARGE);
        }
        require(work, (double) elements * bytesEach);
        return (int) elements;
    }
}
