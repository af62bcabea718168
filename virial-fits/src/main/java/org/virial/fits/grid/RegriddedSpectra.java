package org.virial.fits.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.virial.fits.cube.CubeFile;
import org.virial.internal.Heap;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.map.Spectra;

/** A cube's spectra on the column's grid: for each pixel, the mean by area of those under it. */
public record RegriddedSpectra(CubeFile cube, Registration registration) implements Spectra {
    /** The part of a new pixel's area that one of the cube's covers. */
    private record Share(int target, double area) {}

    @Override
    public int channels() {
        return cube.axis.channels();
    }

    @Override
    public double velocity(double channel) {
        return cube.axis.velocity(channel);
    }

    @Override
    public double[] read(PixelBox box) {
        int channels = channels();
        double[] spectra =
                new double[Heap.length(() -> "The spectra of " + box, box.pixels() * channels, 2 * Double.BYTES)];
        if (registration.isSameGrid()) {
            cube.visit(
                    box,
                    cube.allChannels(),
                    (x, y, channel, value) -> spectra[box.index(x, y) * channels + channel] = value);
            return spectra;
        }
        Map<Pixel, List<Share>> shares = sharesOf(box);
        double[] areas = new double[spectra.length];
        shares.keySet().stream()
                .map(pixel -> new PixelBox(pixel.x(), pixel.y(), 1, 1))
                .reduce(PixelBox::union)
                .ifPresent(source -> {
                    Share[][] bySource = new Share[(int) source.pixels()][0];
                    shares.forEach(
                            (pixel, own) -> bySource[source.index(pixel.x(), pixel.y())] = own.toArray(Share[]::new));
                    cube.visit(source, cube.allChannels(), (x, y, channel, value) -> {
                        for (Share share : bySource[source.index(x, y)]) {
                            if (!Double.isNaN(value)) {
                                spectra[share.target * channels + channel] += share.area * value;
                                areas[share.target * channels + channel] += share.area;
                            }
                        }
                    });
                });
        for (int start = 0; start < spectra.length; start += channels) {
            // In a cube that is blank beside its lines, a channel's own area would brighten the wings.
            double area = Arrays.stream(areas, start, start + channels).max().orElseThrow();
            for (int i = start; i < start + channels; i++) {
                spectra[i] = area >= InputMap.LEAST_COVERAGE - 1e-9 && areas[i] > 0 ? spectra[i] / area : Double.NaN;
            }
        }
        return spectra;
    }

    private Map<Pixel, List<Share>> sharesOf(PixelBox box) {
        Footprints footprints = new Footprints(cube.image.box(), registration, box);
        int samples = registration.samplesAcross(box);
        Map<Pixel, List<Share>> shares = new HashMap<>();
        for (int target = 0; target < box.pixels(); target++) {
            Map<Pixel, Integer> hits = new HashMap<>();
            for (int sample = 0; sample < samples * samples; sample++) {
                int row = sample / samples;
                Pixel source = footprints.under(
                        box.x() + target % box.width(),
                        box.y() + target / box.width(),
                        (sample % samples + 0.5) / samples,
                        (row + 0.5) / samples);
                if (source != null) {
                    hits.merge(source, 1, Integer::sum);
                }
            }
            for (Map.Entry<Pixel, Integer> hit : hits.entrySet()) {
                shares.computeIfAbsent(hit.getKey(), absent -> new ArrayList<>())
                        .add(new Share(target, (double) hit.getValue() / (samples * samples)));
            }
        }
        return shares;
    }
}
