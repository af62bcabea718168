package org.virial.envelope.nonlocal;

import java.util.BitSet;
import org.virial.map.PixelBox;
import org.virial.numeric.Neighbours;

/** Where a cut-out has data, as the nonlocal method sees it: blanks that reach its edge lie past the data, and the rest are gaps. */
final class DataFootprint {
    /** The outermost pixels that have data, in row-major order. */
    final int[] border;

    private final PixelBox box;
    private final BitSet beyond = new BitSet();
    private final BitSet gaps = new BitSet();

    DataFootprint(BitSet blanks, PixelBox box) {
        this.box = box;
        int width = box.width();
        int pixels = width * box.height();
        gaps.or(blanks);
        BitSet outermost = new BitSet();
        outermost.set(0, width);
        outermost.set(pixels - width, pixels);
        for (int row = 0; row < pixels; row += width) {
            outermost.set(row);
            outermost.set(row + width - 1);
        }
        for (int i = outermost.nextSetBit(0); i >= 0; i = outermost.nextSetBit(i + 1)) {
            if (gaps.get(i) && !beyond.get(i)) {
                beyond.or(Neighbours.flood(i, width, box.height(), gaps::get));
            }
        }
        for (int i = beyond.nextSetBit(0); i >= 0; i = beyond.nextSetBit(i + 1)) {
            for (int side = 0, x = i % width; side < 4; side++) {
                int next = Neighbours.of(i, x, side, width, box.height());
                outermost.set(next < 0 ? i : next);
            }
        }
        outermost.andNot(gaps);
        border = outermost.stream().toArray();
        gaps.andNot(beyond);
    }

    boolean isPast(int pixel) {
        return pixel < 0 || beyond.get(pixel);
    }

    /** A box with the gaps added. */
    PixelBox withGaps(PixelBox start) {
        return gaps.stream()
                .mapToObj(i -> new PixelBox(box.x() + i % box.width(), box.y() + i / box.width(), 1, 1))
                .reduce(start, PixelBox::union);
    }

    boolean isGap(int pixel) {
        return gaps.get(pixel);
    }
}
