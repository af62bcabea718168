package org.virial.line.moments;

import java.util.stream.IntStream;
import org.virial.map.OwnSpectrum;
import org.virial.numeric.Channels;

/**
 * A cloud's own line, however it was measured. Places and widths are in channels.
 *
 * @param level the spectrum less its baseline
 * @param window the channels that hold the line
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record LineProfile(double[] level, Channels window, double centroid, double variance, double varianceError) {
    /** This line on its channels' velocities, with its width in the rest frame. */
    OwnSpectrum on(double[] velocity, double toRestFrame) {
        int below = Math.max(0, Math.min(velocity.length - 2, (int) centroid));
        double step = velocity[below + 1] - velocity[below];
        double square = (toRestFrame * step) * (toRestFrame * step);
        double[] used = IntStream.range(0, level.length)
                .mapToDouble(channel -> window.contains(channel) ? level[channel] : Double.NaN)
                .toArray();
        return new OwnSpectrum(
                velocity,
                level,
                used,
                velocity[below] + step * (centroid - below),
                square * variance,
                square * varianceError);
    }
}
