package org.virial.numeric;

import java.util.Arrays;

/**
 * Deals values into bins by their rank, with no full sort. They are counted in many narrow buckets, and only the few
 * buckets that a bin's edge cuts are sorted.
 *
 * <p>With Commons Numbers' selection of the bins' edges in its place, L1688's survey with errors takes 1.4 times as long.
 */
public final class RankBins {
    private static final int MOST_BUCKET_BITS = 16;

    private RankBins() {}

    /**
     * Each value's bin. Ranks count from the highest value, and equal values keep their order.
     *
     * @param offset what lifts all values above zero
     * @param edges the first rank of each bin, and then the number of values to read
     */
    public static int[] of(double[] values, double offset, int[] edges) {
        int[] bins = new int[edges[edges.length - 1]];
        int[] counts = countInBuckets(values, offset, bins);
        int[] cut = new int[2 * edges.length];
        int cuts = 0;
        int open = 0;
        // Each count gives way to its bucket's bin, or to the complement of its place among the unsorted values.
        for (int bucket = 0, rank = 0, bin = 0; rank < bins.length; bucket++) {
            while (edges[bin + 1] <= rank) {
                bin++;
            }
            int count = counts[bucket];
            counts[bucket] = bin;
            if (rank + count > edges[bin + 1]) {
                counts[bucket] = ~open;
                cut[cuts++] = rank;
                cut[cuts++] = count;
                open += count;
            }
            rank += count;
        }
        int[] unsorted = deal(bins, counts, open);

        for (int i = 0, next = 0, bin = 0; i < cuts; i += 2) {
            int[] sorted = Order.descending(values, Arrays.copyOfRange(unsorted, next, next + cut[i + 1]), cut[i + 1]);
            next += sorted.length;
            for (int rank = cut[i]; rank < cut[i] + cut[i + 1]; rank++) {
                while (edges[bin + 1] <= rank) {
                    bin++;
                }
                bins[sorted[rank - cut[i]]] = bin;
            }
        }
        return bins;
    }

    /** Turns each value's bucket into its bin, and returns the values for which that takes a sort, bucket by bucket. */
    private static int[] deal(int[] buckets, int[] places, int open) {
        int[] unsorted = new int[open];
        for (int i = 0; i < buckets.length; i++) {
            int place = places[buckets[i]];
            if (place < 0) {
                unsorted[~place] = i;
                places[buckets[i]] = place - 1;
            }
            buckets[i] = place;
        }
        return unsorted;
    }

    /** The bits of a positive number rise with it, about as its logarithm does. */
    private static int[] countInBuckets(double[] values, double offset, int[] buckets) {
        double lowest = Double.POSITIVE_INFINITY;
        double highest = 0;
        for (int i = 0; i < buckets.length; i++) {
            double value = values[i] + offset;
            lowest = value < lowest ? value : lowest;
            highest = value > highest ? value : highest;
        }
        long top = Double.doubleToRawLongBits(highest);
        long span = top - Double.doubleToRawLongBits(lowest);
        int bits = Math.min(MOST_BUCKET_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(buckets.length));
        int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(span) - bits);
        int[] counts = new int[(int) (span >>> shift) + 1];
        for (int i = 0; i < buckets.length; i++) {
            int bucket = (int) ((top - Double.doubleToRawLongBits(values[i] + offset)) >>> shift);
            buckets[i] = bucket;
            counts[bucket]++;
        }
        return counts;
    }
}
