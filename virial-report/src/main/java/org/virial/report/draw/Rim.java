package org.virial.report.draw;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.virial.map.Boundary;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;

/** The closed curves around a boundary. */
public final class Rim {
    private static final int[] STEP_X = {1, 0, -1, 0};
    private static final int[] STEP_Y = {0, 1, 0, -1};

    private Rim() {}

    /** Each curve's corners, in pixels from the upper left corner of a view, with y downward. */
    public static List<List<Pixel>> of(Boundary boundary, PixelBox view) {
        PixelBox box = boundary.box();
        BitSet walked = new BitSet();
        List<List<Pixel>> curves = new ArrayList<>();
        boundary.forEach((startX, startY) -> {
            if (boundary.contains(startX, startY - 1) || walked.get(box.index(startX, startY))) {
                return;
            }
            // From the lower left corner of a pixel, with the inside always on the left.
            List<Pixel> corners = new ArrayList<>();
            int x = startX;
            int y = startY;
            int way = 0;
            do {
                if (way == 0) {
                    walked.set(box.index(x, y));
                }
                x += STEP_X[way];
                y += STEP_Y[way];
                int next = !holdsLeftOf(boundary, x, y, way)
                        ? (way + 1) % 4
                        : holdsLeftOf(boundary, x, y, (way + 3) % 4) ? (way + 3) % 4 : way;
                if (next != way) {
                    corners.add(new Pixel(x - view.x(), view.endY() - y));
                }
                way = next;
            } while (x != startX || y != startY || way != 0);
            curves.add(corners);
        });
        return curves;
    }

    /** Whether the pixel to the left of a step from a corner is inside. */
    private static boolean holdsLeftOf(Boundary boundary, int x, int y, int way) {
        return boundary.contains(x - (way == 1 || way == 2 ? 1 : 0), y - (way >= 2 ? 1 : 0));
    }
}
