package org.virial.line.moments;

import java.util.NavigableMap;
import java.util.Optional;
import org.virial.diagnostic.Caveat;
import org.virial.numeric.VelocityAxis;

/** Channels that are offset by the same amount in all of a cube's spectra. */
final class Interference implements PreparedCube.Correction {
    private final double[] offsets;
    private final String where;

    private Interference(PreparedCube cube, NavigableMap<Integer, Double> found) {
        offsets = cube.band.stream()
                .mapToDouble(channel -> found.getOrDefault(channel, 0.0))
                .toArray();
        where = found.size()
                + (found.size() == 1 ? " channel, at " : " channels, the first at ")
                + VelocityAxis.rounded(cube.axis.at(found.firstKey()));
    }

    /** A cube without them. */
    static PreparedCube removedFrom(PreparedCube cube) {
        NavigableMap<Integer, Double> found = cube.faults().sample().offsets;
        return found.isEmpty() ? cube : cube.with(new Interference(cube, found));
    }

    @Override
    public double of(int x, int y, int channel, double value) {
        return value - offsets[channel];
    }

    @Override
    public Optional<Caveat> account() {
        return Optional.of(new Caveat(
                        Caveat.Kind.BAD_CHANNELS,
                        "An offset that all spectra share was removed from " + where + " km/s.")
                .withMotionBetween(1 / (1 + LineDefects.OF_A_CHANNEL), 1 + LineDefects.OF_A_CHANNEL));
    }
}
