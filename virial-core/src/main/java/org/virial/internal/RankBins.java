package org.virial.internal;

/**
 * Deals values into bins by their rank, with no full sort. They are counted in many narrow buckets, and only the few
 * buckets that a bin's edge cuts are sorted.
 */
public final class RankBins {
    private static final int MOST_BUCKET_BITS = 16;
    private static final int CUT = -1;

    private RankBins() {}

    /**
     * Each value's bin. Ranks count from the highest value, and equal values keep their order.
     *
     * @param values all above zero
     * @param edges the first rank of each bin, and then the number of values to read
     */
    public static int[] of(double[] values, int[] edges) {
        int[] bins = new int[edges[edges.length - 1]];
        int[] counts = countInBuckets(values, bins);
        int[] binOfBucket = new int[counts.length];
        int[] nextRank = new int[counts.length];
        int open = 0;
        for (int bucket = 0, rank = 0, bin = 0; rank < bins.length; rank += counts[bucket++]) {
            while (edges[bin + 1] <= rank) {
                bin++;
            }
            boolean cut = rank + counts[bucket] > edges[bin + 1];
            binOfBucket[bucket] = cut ? CUT : bin;
            nextRank[bucket] = rank;
            open += cut ? counts[bucket] : 0;
        }
        int[] unsorted = new int[open];
        for (int i = 0, next = 0; i < bins.length; i++) {
            if (binOfBucket[bins[i]] == CUT) {
                unsorted[next++] = i;
            } else {
                bins[i] = binOfBucket[bins[i]];
            }
        }
        int bin = 0;
        for (int i : Order.descending(values, unsorted, open)) {
            int rank = nextRank[bins[i]]++;
            while (edges[bin + 1] <= rank) {
                bin++;
            }
            bins[i] = bin;
        }
        return bins;
    }

    /** The bits of a positive number rise with it, about as its logarithm does. */
    private static int[] countInBuckets(double[] values, int[] buckets) {
        double lowest = Double.POSITIVE_INFINITY;
        double highest = 0;
        for (int i = 0; i < buckets.length; i++) {
            double value = values[i];
            lowest = value < lowest ? value : lowest;
            highest = value > highest ? value : highest;
        }
        long top = Double.doubleToRawLongBits(highest);
        long span = top - Double.doubleToRawLongBits(lowest);
        int bits = Math.min(MOST_BUCKET_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(buckets.length));
        int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(span) - bits);
        int[] counts = new int[(int) (span >>> shift) + 1];
        for (int i = 0; i < buckets.length; i++) {
            int bucket = (int) ((top - Double.doubleToRawLongBits(values[i])) >>> shift);
            buckets[i] = bucket;
            counts[bucket]++;
        }
        return counts;
    }
}
