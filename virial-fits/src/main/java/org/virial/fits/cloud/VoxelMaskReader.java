package org.virial.fits.cloud;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.VirialException;
import org.virial.fits.cube.SpectralAxis;
import org.virial.fits.field.FieldCube;
import org.virial.fits.grid.Registration;
import org.virial.fits.image.Cards;
import org.virial.fits.image.FitsImage;
import org.virial.fits.sky.Wcs;
import org.virial.map.Observation;
import org.virial.map.PixelBox;
import org.virial.map.Voxels;
import org.virial.repair.LabelScheme;
import org.virial.segment.Labels;
import org.virial.support.Failures;
import org.virial.support.Text;

/** Reads a cube of labels onto a field's cube. A voxel takes the label at its centre. */
final class VoxelMaskReader {
    private static final int VALUES_PER_STRETCH = 1 << 12;

    private final FitsImage mask;
    private final FieldCube cube;
    private final List<String> notes = new ArrayList<>();
    private final int layerAxis;
    private final int layers;

    /** Where x, y and the channel stand among the three indices at which the mask is visited. */
    private final int[] order;

    private final Takers pixels;
    private final Takers channels;
    private long strays;

    /** For each place along the mask, the places in the cube that take its label, as linked lists that end in −1. */
    private static final class Takers {
        final int[] first;
        final int[] next;

        Takers(int inMask, int inCube, IntUnaryOperator source) {
            first = new int[inMask];
            next = new int[inCube];
            Arrays.fill(first, -1);
            for (int taker = 0; taker < inCube; taker++) {
                int from = source.applyAsInt(taker);
                if (from >= 0) {
                    next[taker] = first[from];
                    first[from] = taker;
                }
            }
        }
    }

    private final int width;

    VoxelMaskReader(FitsImage mask, FieldCube cube) {
        this.mask = mask;
        this.cube = cube;
        if (mask.furtherAxes().length > 1) {
            throw new VirialException("It has more than three axes. Give a map or a cube of labels.");
        }
        layerAxis = mask.furtherAxes()[0];
        layers = mask.axes()[layerAxis - 1];
        PixelBox box = cube.sky().box;
        int count = (int) box.pixels();
        int depth = cube.file().axis.channels();
        if (Wcs.of(mask.cards(), mask.box()).isEmpty()) {
            order = orderByShape();
            width = box.width();
            pixels = new Takers(count, count, pixel -> pixel);
            channels = new Takers(depth, depth, channel -> channel);
            notes.add("no WCS, so taken to lie on the cube's grid");
            return;
        }
        order = new int[] {0, 1, 2};
        width = mask.box().width();
        Registration registration = new Registration(cube.sky(), mask);
        pixels = new Takers(
                (int) mask.box().pixels(),
                count,
                pixel -> registration
                        .under(pixel % box.width(), pixel / box.width())
                        .map(under -> mask.box().index(under.x(), under.y()))
                        .orElse(-1));
        channels = new Takers(layers, depth, layerOfChannel());
        if (!registration.isSameGrid()) {
            notes.add("its pixels are not the cube's, so each voxel takes the label at its centre");
        }
    }

    /** A bare array has its axes in the order of the cube's file, or else with the channels last. */
    private int[] orderByShape() {
        FitsImage image = cube.file().image;
        int[] sky = image.cards().skyAxes();
        int[] axes = {sky[0], sky[1], cube.file().axis.axis()};
        int[] asInFile = Arrays.stream(axes)
                .map(axis ->
                        (int) Arrays.stream(axes).filter(other -> other < axis).count())
                .toArray();
        int[] wanted = {
            image.box().width(), image.box().height(), cube.file().axis.channels()
        };
        int[] shape = {mask.box().width(), mask.box().height(), layers};
        return Stream.of(asInFile, new int[] {0, 1, 2})
                .filter(places -> IntStream.range(0, 3).allMatch(i -> shape[places[i]] == wanted[i]))
                .findFirst()
                .orElseThrow(() -> new VirialException("The grids differ: it has " + mask.box() + " in " + layers
                        + " planes and no sky coordinates, and the cube has " + image.box() + " in " + wanted[2]
                        + " channels. Give it a WCS, or put it on the cube's grid."));
    }

    private IntUnaryOperator layerOfChannel() {
        SpectralAxis own = cube.file().axis;
        boolean asMany = layers == own.channels();
        Cards cards = cube.file().image.cards();
        if (asMany
                && Stream.of("CRVAL", "CDELT", "CRPIX")
                        .allMatch(key -> mask.cards().number(key + layerAxis).isPresent()
                                && mask.cards().number(key + layerAxis).equals(cards.number(key + own.axis())))) {
            String frame = mask.cards().word("SPECSYS");
            if (!frame.isEmpty() && !cards.word("SPECSYS").isEmpty() && !frame.equals(cards.word("SPECSYS"))) {
                notes.add(
                        "its SPECSYS is " + frame + " and the cube's is " + cards.word("SPECSYS")
                                + ", but their channels have the same velocities, so its planes are taken as the cube's channels");
            }
            return channel -> channel;
        }
        SpectralAxis axis;
        try {
            axis = SpectralAxis.of(mask, cube.request().restFrequency(), Optional.empty());
        } catch (VirialException e) {
            if (!asMany) {
                throw new VirialException(
                        "Its " + layers + " planes cannot be matched to the cube's " + own.channels()
                                + " channels, as its spectral axis is unclear. Copy that axis's cards from the cube that it was made in.",
                        e);
            }
            notes.add("its spectral axis is unclear, so its planes are taken as the cube's channels");
            return channel -> channel;
        }
        if (axis.frame().isPresent() && own.frame().isPresent() && !axis.frame().equals(own.frame())) {
            throw new VirialException(
                    "Its velocities are in the frame " + axis.frame().get() + ", and the cube's are in "
                            + own.frame().get()
                            + ". Convert the mask to the cube's frame. If its planes are the cube's channels, copy the spectral axis's cards from the cube.");
        }
        int[] nearest = IntStream.range(0, own.channels())
                .map(channel -> layerAt(axis, own.frequencyRatio(channel)))
                .toArray();
        if (Arrays.stream(nearest).allMatch(layer -> layer < 0)) {
            throw new VirialException(
                    "Its planes, from " + Text.number(axis.velocity(0)) + " to "
                            + Text.number(axis.velocity(layers - 1))
                            + " km/s, hold none of the cube's channels. Check that it is this cube's mask, and check its spectral axis.");
        }
        if (!asMany || IntStream.range(0, layers).anyMatch(channel -> nearest[channel] != channel)) {
            notes.add("its planes are not the cube's channels, and were matched by velocity");
        }
        return channel -> nearest[channel];
    }

    /** Frequencies are compared, since the two axes may use different conventions of velocity. */
    private int layerAt(SpectralAxis axis, double ratio) {
        return IntStream.range(0, layers)
                .filter(layer ->
                        (axis.frequencyRatio(layer - 0.5) >= ratio) != (axis.frequencyRatio(layer + 0.5) >= ratio))
                .findFirst()
                .orElse(-1);
    }

    CloudSet read(Observation observation) {
        double blank = mask.floatingBlank().orElse(Double.NaN);
        LabelScheme scheme = MaskReader.schemeFor(mask);
        double[] stretch = new double[VALUES_PER_STRETCH];
        int[] filled = {0};
        mask.visit(mask.box(), layerAxis, 0, layers, (x, y, layer, value) -> {
            stretch[filled[0]++] = value == blank ? Double.NaN : value;
            if (filled[0] == stretch.length) {
                scheme.add(stretch, 0, stretch.length);
                filled[0] = 0;
            }
        });
        scheme.add(stretch, 0, filled[0]);
        List<Double> labels = scheme.labels();
        int[] at = new int[3];
        Map<String, Voxels> clouds = Labels.voxels(
                cube.sky().box,
                visitor -> mask.visit(mask.box(), layerAxis, 0, layers, (x, y, layer, value) -> {
                    double label = value == blank ? Double.NaN : scheme.label(value);
                    if (label >= 0) {
                        at[0] = x;
                        at[1] = y;
                        at[2] = layer;
                        place(at[order[1]] * width + at[order[0]], at[order[2]], label, visitor);
                    }
                }));
        scheme.note().ifPresent(notes::add);
        if (strays > 0) {
            notes.add(strays + " of its labelled voxels hold the centre of no voxel of the cube");
        }

        return new CloudSet(
                mask,
                labels.stream()
                        .map(LabelScheme::name)
                        .map(name -> entry(name, clouds.get(name), observation))
                        .toList(),
                Stream.concat(
                                notes.stream().map(note -> mask.label() + ": " + note + "."),
                                cube.idleThreshold().stream())
                        .toList(),
                entry -> Pieces.of(entry, observation));
    }

    private void place(int inMask, int layer, double label, Labels.VoxelLabel visitor) {
        int across = cube.sky().box.width();
        strays += pixels.first[inMask] < 0 || channels.first[layer] < 0 ? 1 : 0;
        for (int pixel = pixels.first[inMask]; pixel >= 0; pixel = pixels.next[pixel]) {
            for (int channel = channels.first[layer]; channel >= 0; channel = channels.next[channel]) {
                visitor.at(pixel % across, pixel / across, channel, label);
            }
        }
    }

    static CloudSet.Entry entry(String name, @Nullable Voxels voxels, Observation observation) {
        if (voxels == null) {
            return CloudSet.Entry.refused(
                    name,
                    "The label " + name
                            + " does not contain the centre of any voxel of the cube: it is too small, or off the cube.");
        }
        try {
            return CloudSet.Entry.of(observation.footprintOf(voxels).named(name));
        } catch (VirialException e) {
            return CloudSet.Entry.refused(name, Failures.ofTheCloud(e).getMessage());
        }
    }
}
