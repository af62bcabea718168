package org.virial.fits.cloud;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.FitsSource;
import org.virial.fits.field.FieldCube;
import org.virial.fits.field.FitsObservation;
import org.virial.fits.grid.InputMap;
import org.virial.fits.grid.Registration;
import org.virial.fits.grid.Sampler;
import org.virial.fits.grid.SkyGrid;
import org.virial.fits.image.FitsImage;
import org.virial.fits.image.NoImage;
import org.virial.fits.image.Plane;
import org.virial.fits.sky.Wcs;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.repair.LabelScheme;
import org.virial.segment.Labels;
import org.virial.support.Parallel;

/** Reads a label map onto the column's grid. A pixel takes the label under its centre. */
public final class MaskReader {

    private MaskReader() {}

    public static CloudSet read(FitsSource path, FitsObservation observation) {
        FitsImage image = open(path);
        if (image.furtherAxes().length > 0) {
            FieldCube cube = observation
                    .cube()
                    .orElseThrow(() -> VirialException.of(
                            image.label()
                                    + " is a cube of labels, and the line was given as maps. Give the spectral cube",
                            Remedy.CUBE,
                            ", or a map of labels."));
            return image.naming(() -> new VoxelMaskReader(image, cube).read(observation));
        }
        SkyGrid sky = observation.sky();
        return image.naming(() -> {
            Plane plane = image.plane();
            double blank = image.floatingBlank().orElse(Double.NaN);
            LabelScheme scheme = filled(schemeFor(image), plane, blank);
            List<Double> labels = scheme.labels();
            InputMap mask = new InputMap(
                    plane, new Registration(sky, image), value -> value == blank ? Double.NaN : scheme.label(value));
            Map<Double, Boundary> placed = new HashMap<>();
            for (Boundary boundary :
                    Labels.fromZero(sky.grid, mask.registration().coverage(), band -> labelsIn(mask, band))) {
                placed.put(Double.valueOf(boundary.name()), boundary);
            }
            List<CloudSet.Entry> entries = labels.stream()
                    .map(label -> Optional.ofNullable(placed.get(label))
                            .map(CloudSet.Entry::of)
                            .orElseGet(() -> lost(label)))
                    .toList();

            List<String> notes = Stream.of(
                            scheme.note(),
                            mask.registration().placement(),
                            Wcs.doubtAbout(image.cards(), image.box()),
                            labelsOffTheMap(mask, plane))
                    .flatMap(Optional::stream)
                    .map(note -> image.label() + ": " + note + (note.endsWith(".") ? "" : "."))
                    .toList();
            return new CloudSet(
                    image,
                    entries,
                    notes,
                    entry -> mask.registration().isSameGrid()
                            ? Pieces.of(entry, observation)
                            : Pieces.onOwnGrid(entry, mask, sky.grid));
        });
    }

    private static FitsImage open(FitsSource path) {
        try {
            return FitsImage.open("mask", path);
        } catch (VirialException e) {
            throw NoImage.caused(e)
                    ? e.within(
                            "",
                            " Regions",
                            Remedy.REGIONS,
                            " and a table of clouds",
                            Remedy.CLOUDS,
                            " are read in other ways.")
                    : e;
        }
    }

    private static CloudSet.Entry lost(double label) {
        String name = LabelScheme.name(label);
        return CloudSet.Entry.refused(
                name,
                "The label " + name + " holds no pixel centre of the column map: it is too small, or off the map.");
    }

    private static Map2D.PixelFunction labelsIn(InputMap mask, PixelBox band) {
        if (mask.registration().isSameGrid()) {
            double[] labels = mask.average(band);
            return (x, y) -> labels[band.index(x, y)];
        }
        Sampler sampler = mask.sampler(band);
        return (x, y) -> sampler.at(x, y, 0.5, 0.5);
    }

    /** In astrodendro's index map, the background is always −1. */
    static LabelScheme schemeFor(FitsImage mask) {
        return new LabelScheme(mask.cards().word("EXTNAME").equals("INDEX_MAP"));
    }

    private static LabelScheme filled(LabelScheme scheme, Plane plane, double blank) {
        int width = plane.box().width();
        for (double[] values : plane.bands()) {
            Parallel.checkInterrupt();

            Arrays.setAll(values, i -> values[i] == blank ? Double.NaN : values[i]);
            for (int start = 0; start < values.length; start += width) {
                scheme.add(values, start, start + width);
            }
        }
        return scheme;
    }

    /** How many of a mask's labelled pixels lie beyond the column map, if any do. */
    private static Optional<String> labelsOffTheMap(InputMap mask, Plane plane) {
        long labelled = 0;
        long lost = 0;
        for (int y = 0; y < plane.box().height() && !mask.registration().isSameGrid(); y++) {
            Parallel.checkInterrupt();
            double[] row = plane.read(new PixelBox(0, y, plane.box().width(), 1));
            for (int x = 0; x < row.length; x++) {
                if (mask.conversion().applyAsDouble(row[x]) >= 0) {
                    labelled++;
                    lost += mask.registration().fallsOnTarget(x, y) ? 0 : 1;
                }
            }
        }
        return lost == 0
                ? Optional.empty()
                : Optional.of(lost + " of its " + labelled
                        + " labelled pixels lie beyond the column map, and are not measured");
    }
}
