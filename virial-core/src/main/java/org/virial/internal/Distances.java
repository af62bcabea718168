package org.virial.internal;

/** The exact Euclidean distance transform, in linear time (Felzenszwalb and Huttenlocher 2012). */
public final class Distances {
    private Distances() {}

    /** From each pixel's centre to that of the nearest marked pixel, of which there must be one. */
    public static double[] toNearest(boolean[] marked, int width, double stepX, double stepY) {
        double[] distances = new double[marked.length];
        double rise = stepY / stepX;
        for (int i = 0; i < marked.length; i++) {
            distances[i] = marked[i] ? 0 : i < width ? Double.POSITIVE_INFINITY : distances[i - width] + rise;
        }
        for (int i = marked.length - width - 1; i >= 0; i--) {
            double fromAbove = distances[i + width] + rise;
            distances[i] = fromAbove < distances[i] ? fromAbove : distances[i];
        }
        int[] apex = new int[width];
        double[] height = new double[width];
        double[] from = new double[width];
        for (int row = 0; row < marked.length; row += width) {
            int last = lowerEnvelope(distances, row, apex, height, from);
            for (int x = width - 1; x >= 0; x--) {
                while (from[last] > x) {
                    last--;
                }
                distances[row + x] = stepX * Math.sqrt((double) (x - apex[last]) * (x - apex[last]) + height[last]);
            }
        }
        return distances;
    }

    /** Finds the parabolas that are lowest somewhere along a row, and where each takes over. Returns the last one's index. */
    private static int lowerEnvelope(double[] rises, int row, int[] apex, double[] height, double[] from) {
        int last = -1;
        for (int x = 0; x < apex.length; x++) {
            double squared = rises[row + x] * rises[row + x];
            if (squared < Double.POSITIVE_INFINITY) {
                double crossing = Double.NEGATIVE_INFINITY;
                for (; last >= 0; last--) {
                    crossing = ((squared - height[last]) / (x - apex[last]) + x + apex[last]) / 2;
                    if (crossing > from[last]) {
                        break;
                    }
                }
                apex[++last] = x;
                height[last] = squared;
                from[last] = crossing;
            }
        }
        return last;
    }
}
