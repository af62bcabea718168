package org.virial.numeric;

/** The exact Euclidean distance transform, a row at a time, in linear time (Felzenszwalb and Huttenlocher 2012). */
public final class Distances {
    private final int firstColumn;
    private final int columns;

    /** To the nearest mark along y, in steps of x, for the columns that can hold a mark. */
    private final double[] rises;

    /** The parabolas that are lowest somewhere along a row: the column and height of each one's apex, and where it takes over. */
    private final int[] apex;

    private final double[] height;
    private final double[] from;

    /**
     * At least one pixel must be marked, and all that are must lie in the given columns.
     *
     * @param aspect a pixel's height over its width
     */
    public Distances(boolean[] marked, int width, int firstColumn, int columns, double aspect) {
        this.firstColumn = firstColumn;
        this.columns = columns;
        double[] up = new double[marked.length / width * columns];
        for (int row = firstColumn, i = 0; i < up.length; row += width) {
            for (int pixel = row; pixel < row + columns; pixel++, i++) {
                up[i] = marked[pixel] ? 0 : i < columns ? Double.POSITIVE_INFINITY : up[i - columns] + aspect;
            }
        }
        for (int i = up.length - columns - 1; i >= 0; i--) {
            double fromAbove = up[i + columns] + aspect;
            up[i] = fromAbove < up[i] ? fromAbove : up[i];
        }
        rises = up;
        apex = new int[columns];
        height = new double[columns];
        from = new double[columns];
    }

    /** Sets the distance from each pixel of a row to the nearest mark, between their centres and in pixel widths. */
    public void ofRow(int y, double[] distances) {
        for (int last = lowerEnvelope(y * columns), x = distances.length - 1; x >= 0; last--) {
            double centre = firstColumn + apex[last];
            double lowest = height[last];
            double start = firstColumn + from[last];
            for (double at = x; x >= 0 && at >= start; x--, at--) {
                distances[x] = Math.sqrt((at - centre) * (at - centre) + lowest);
            }
        }
    }

    /** Returns the last parabola's index. */
    private int lowerEnvelope(int row) {
        int last = -1;
        for (int x = 0; x < columns; x++) {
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
