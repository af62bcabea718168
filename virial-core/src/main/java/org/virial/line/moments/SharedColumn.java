package org.virial.line.moments;

import java.util.Arrays;
import java.util.List;
import org.virial.diagnostic.Caveat;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.ObservedMaps;
import org.virial.map.PixelBox;
import org.virial.numeric.Channels;
import org.virial.support.Text;

/** Divides a column map among clouds that lie on the same lines of sight, by their emission. */
final class SharedColumn {
    /** A pixel's own share counts as much as that of the whole cloud where its emission is this many times its noise. */
    private static final double TELLING = 3;

    private SharedColumn() {}

    /** Whether a cloud's column is divided. The channels of a fitted line do not tell clouds apart. */
    static boolean applies(CloudInCube line) {
        return !line.cube().givesColumn
                && line.cube().fit().isEmpty()
                && line.moments()
                        .boundary()
                        .voxels()
                        .filter(own -> !own.others().isEmpty())
                        .isPresent();
    }

    /** A cut-out whose column is Σ times the cloud's share of the emission. */
    static ObservedMaps of(CloudInCube line, ObservedMaps cut) {
        Boundary boundary = line.moments().boundary();
        Channels own = line.moments().channels();
        int[] others = boundary.voxels().orElseThrow().others().stream()
                .map(other -> new Channels(other.firstChannel(), other.lastChannel()))
                .flatMapToInt(core -> core.grow(core.count() / 2).within(line.cube().band).stream())
                .filter(channel -> !own.contains(channel))
                .distinct()
                .toArray();
        PixelBox box = cut.grid().box();
        double[] ofOwn = new double[(int) box.pixels()];
        double[] ofAll = new double[ofOwn.length];
        double[] prior = new double[ofOwn.length];
        line.cube().over(box).forEach((pixel, spectrum) -> {
            ofOwn[pixel] = Math.max(0, own.sum(spectrum));
            ofAll[pixel] = ofOwn[pixel]
                    + Math.max(
                            0,
                            Arrays.stream(others)
                                    .mapToDouble(channel -> spectrum[channel])
                                    .filter(Double::isFinite)
                                    .sum());
            prior[pixel] = TELLING * Channels.noise(spectrum) * Math.sqrt(own.count() + others.length);
        });
        double[] sums = new double[2];
        boundary.forEach((x, y) -> {
            sums[0] += ofOwn[box.index(x, y)];
            sums[1] += ofAll[box.index(x, y)];
        });
        double usual = sums[1] > 0 ? sums[0] / sums[1] : 1;
        Map2D column = cut.map(MapKind.COLUMN);
        return cut.with(MapKind.COLUMN, Map2D.generate(column.grid(), column.unit(), (x, y) -> {
                    int i = box.index(x, y);
                    return column.get(x, y)
                            * (ofAll[i] > 0 ? (ofOwn[i] + usual * prior[i]) / (ofAll[i] + prior[i]) : usual);
                }))
                .withCaveats(List.of(new Caveat(
                                Caveat.Kind.OTHER_EMISSION,
                                "The cloud shares its lines of sight with another. It was given its share of their emission, "
                                        + Text.percent(usual) + ", of the column.")
                        .orAlphaTimes(1)));
    }
}
