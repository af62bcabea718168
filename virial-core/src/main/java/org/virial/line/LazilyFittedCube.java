package org.virial.line;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.diagnostic.VirialException;
import org.virial.line.fit.BandSample;
import org.virial.line.fit.BrightSpectra;
import org.virial.line.fit.DeblendedCube;
import org.virial.line.fit.FitBand;
import org.virial.line.fit.FittedSpectra;
import org.virial.line.fit.PixelFit;
import org.virial.line.fit.SpectrumFitter;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.map.Spectra;
import org.virial.numeric.Sums;
import org.virial.repair.CheckedSpectra;
import org.virial.repair.CubeFaults;
import org.virial.repair.SpectraView;
import org.virial.support.Lazy;
import org.virial.support.Parallel;
import org.virial.unit.Unit;

/** Reads a cube a band of rows at a time, fits its spectra in parallel, and keeps the fits that clouds have asked for. */
final class LazilyFittedCube extends SpectraView implements FittedCube, FittedSpectra {
    private static final int VALUES_PER_BAND = 1 << 21;
    /** In pixels. The fits in a tile allow for what the brightest spectra show, in it and in a margin around it. */
    private static final int TILE = 32;

    /** Anomalies differ from core to core, so a tile that has one is divided into parts of this size. */
    private static final int PART = 8;

    private static final PixelFit NOT_WANTED = PixelFit.failed(List.of(), PixelFit.Outcome.NO_SPECTRUM, Double.NaN);

    private final LineFitter settings;
    private final List<CheckedSpectra> cubes;

    private final Grid grid;
    private final List<Transition> lines;

    /** What brings each cube's values to the first one's unit. */
    private final double[] scales;

    private final Lazy<SpectrumFitter> fitter;
    private final Map<PixelBox, Lazy<SpectrumFitter>> tiles = new ConcurrentHashMap<>();
    private final Map<List<PixelBox>, Lazy<SpectrumFitter>> parts = new ConcurrentHashMap<>();
    private final Map<Pixel, PixelFit> kept = new ConcurrentHashMap<>();

    LazilyFittedCube(LineFitter settings, List<CheckedSpectra> cubes, Grid grid) {
        super(cubes.get(0));
        this.settings = settings;
        this.cubes = cubes;
        this.grid = grid;

        lines = List.of(settings.transition(), Transition.NH3_2_2).subList(0, cubes.size());
        scales = cubes.stream()
                .mapToDouble(each -> each.unit().convert(1, cubes.get(0).unit()))
                .toArray();
        List<FitBand> bands = IntStream.range(0, cubes.size())
                .mapToObj(i -> settings.bandOf(lines.get(i), cubes.get(i).channels(), cubes.get(i)::velocity))
                .toList();

        fitter = new Lazy<>(() -> new SpectrumFitter(
                IntStream.range(0, bands.size())
                        .mapToObj(i -> BandSample.measure(
                                bands.get(i),
                                cubes.get(i).faults().sampledSpectra(),
                                cubes.get(i).faults().smoothing,
                                settings.baselines))
                        .toList(),
                settings.components()));
    }

    @Override
    public LineFitter lineFitter() {
        return settings;
    }

    @Override
    public SpectrumFitter fitter() {
        return fitter.get();
    }

    @Override
    public int[] badChannels() {
        return faults().badChannels();
    }

    @Override
    public List<PixelFit> fitsOf(int firstX, int firstY, int width, boolean[] wanted) {
        PixelBox box = new PixelBox(firstX, firstY, width, wanted.length / width);
        fit(box, pixel -> wanted[box.index(pixel.x(), pixel.y())] && !kept.containsKey(pixel), kept::put, rows -> {});
        return IntStream.range(0, wanted.length)
                .mapToObj(i -> wanted[i] ? kept.getOrDefault(pixelOf(box, i), NOT_WANTED) : NOT_WANTED)
                .toList();
    }

    private static Pixel pixelOf(PixelBox box, int index) {
        return new Pixel(box.x() + index % box.width(), box.y() + index / box.width());
    }

    /** The results are handed over in row-major order, and {@code done} is told the number of pixels so far. */
    private void fit(PixelBox box, Predicate<Pixel> wanted, BiConsumer<Pixel, PixelFit> results, IntConsumer done) {
        for (PixelBox band : bandsOf(box)) {
            List<Pixel> pixels = pixelsOf(band).filter(wanted).toList();
            if (!pixels.isEmpty()) {
                List<SpectrumFitter> fitters =
                        pixels.stream().map(this::fitterAt).toList();
                List<double[]> values = read(cubes, band);
                List<PixelFit> fits = Parallel.map(pixels.size(), Parallel.availableThreads(), i -> {
                    List<double[]> spectra = new ArrayList<>();
                    int spikes = prepare(values, band, pixels.get(i), spectra);
                    return fitters.get(i).fit(spectra).withSpikes(spikes);
                });
                IntStream.range(0, fits.size()).forEach(i -> results.accept(pixels.get(i), fits.get(i)));
            }
            done.accept((band.endY() - box.y()) * box.width());
        }
    }

    private static List<double[]> read(List<CheckedSpectra> cubes, PixelBox box) {
        return cubes.stream().map(each -> each.read(box)).toList();
    }

    private static Stream<Pixel> pixelsOf(PixelBox box) {
        return IntStream.range(0, (int) box.pixels()).mapToObj(i -> pixelOf(box, i));
    }

    private List<PixelBox> bandsOf(PixelBox box) {
        int rows = (int) Math.max(
                1,
                VALUES_PER_BAND
                        / (box.width()
                                * cubes.stream().mapToLong(Spectra::channels).sum()));
        return IntStream.iterate(box.y(), y -> y < box.endY(), y -> y + rows)
                .mapToObj(y -> new PixelBox(box.x(), y, box.width(), Math.min(rows, box.endY() - y)))
                .toList();
    }

    private SpectrumFitter fitterAt(Pixel pixel) {
        if (!settings.transition().isHyperfine()) {
            return fitter();
        }
        PixelBox tile = squareAround(pixel, TILE);
        PixelBox part = squareAround(pixel, PART);
        SpectrumFitter wide = tiles.computeIfAbsent(
                        tile, any -> new Lazy<>(() -> brightestIn(tile).adapt(fitter())))
                .get();
        return wide.bands.get(0).pattern().equals(fitter().bands.get(0).pattern())
                ? wide
                : parts.computeIfAbsent(
                                List.of(tile, part),
                                any -> new Lazy<>(() -> brightestIn(part).adaptStrengths(wide)))
                        .get();
    }

    /** With its margin. At the cube's edge it moves inward, so that it is never a sliver. */
    private PixelBox squareAround(Pixel pixel, int side) {
        PixelBox around = new PixelBox(
                        pixel.x() - Math.floorMod(pixel.x(), side),
                        pixel.y() - Math.floorMod(pixel.y(), side),
                        side,
                        side)
                .grow(side / 4, side / 4);
        PixelBox all = grid.box();
        return new PixelBox(
                        Math.min(around.x(), all.endX() - around.width()),
                        Math.min(around.y(), all.endY() - around.height()),
                        around.width(),
                        around.height())
                .intersect(all)
                .orElseThrow();
    }

    private BrightSpectra brightestIn(PixelBox tile) {
        BrightSpectra bright = new BrightSpectra();
        for (PixelBox band : bandsOf(tile)) {
            List<double[]> values = read(cubes, band);
            pixelsOf(band).forEach(pixel -> {
                List<double[]> spectra = new ArrayList<>();
                prepare(values, band, pixel, spectra);
                bright.add(spectra);
            });
        }
        return bright;
    }

    /** Adds a pixel's spectrum of each cube, without its faults, and returns the number of spikes. */
    private int prepare(List<double[]> values, PixelBox band, Pixel pixel, List<double[]> spectra) {
        int spikes = 0;
        for (int i = 0; i < cubes.size(); i++) {
            int channels = cubes.get(i).channels();
            int start = band.index(pixel.x(), pixel.y()) * channels;
            double[] spectrum = Arrays.copyOfRange(values.get(i), start, start + channels);
            spikes += cubes.get(i).faults().blankIn(spectrum, pixel, cubes.get(i), grid.box());
            Sums.scale(spectrum, scales[i]);
            spectra.add(spectrum);
        }
        return spikes;
    }

    private PixelFit fitAt(Pixel pixel) {
        if (!grid.box().contains(pixel.x(), pixel.y())) {
            throw new VirialException("The " + pixel + " is off the cube of " + grid.box() + ". Give a pixel on it.");
        }
        return fitsOf(pixel.x(), pixel.y(), 1, new boolean[] {true}).get(0);
    }

    private LineFit described(PixelFit fit) {
        return new LineFit(
                fit,
                settings.transition(),
                unit().kind() == Unit.Kind.TEMPERATURE
                        ? unit().toBase(1) * restFrameBrightness(channels() / 2.0)
                        : Double.NaN);
    }

    @Override
    public LineFit at(Pixel pixel) {
        return described(fitAt(pixel));
    }

    @Override
    public List<FittedSpectrum> spectraAt(Pixel pixel) {
        PixelFit fit = fitAt(pixel);
        PixelBox box = new PixelBox(pixel.x(), pixel.y(), 1, 1);
        List<double[]> spectra = new ArrayList<>();
        prepare(read(cubes, box), box, pixel, spectra);
        return IntStream.range(0, cubes.size())
                .mapToObj(i -> new FittedSpectrum(
                        lines.get(i),
                        IntStream.range(0, cubes.get(i).channels())
                                .mapToDouble(cubes.get(i)::velocity)
                                .toArray(),
                        spectra.get(i),
                        fit.modelOf(i, spectra.get(i))))
                .toList();
    }

    @Override
    public LineMaps maps(IntConsumer progress) {
        LineMaps.Collector maps = new LineMaps.Collector(grid, this, cubes.size() > 1);
        Census census = new Census(fitter().bands, lines);
        progress.accept(0);
        fit(
                grid.box(),
                pixel -> true,
                (pixel, fit) -> {
                    census.add(fit);
                    maps.add(pixel, described(fit));
                },
                progress);
        return maps.finish(census);
    }

    @Override
    public Spectra withoutHyperfine() {
        return new DeblendedCube(this, unit());
    }

    @Override
    public String account(List<Boundary> clouds) {
        Map<Pixel, PixelFit> inside = new HashMap<>();
        for (Boundary cloud : clouds) {
            PixelBox box = cloud.box();
            List<PixelFit> fits = fitsOf(box.x(), box.y(), box.width(), cloud.toMask(box));
            cloud.forEach((x, y) -> inside.put(new Pixel(x, y), fits.get(box.index(x, y))));
        }
        Census census = new Census(fitter().bands, lines);
        inside.values().forEach(census::add);
        return census.toString();
    }

    @Override
    public CubeFaults faults() {
        return cubes.get(0).faults();
    }

    @Override
    public String toString() {
        return "FittedCube of " + settings.transition().name() + (cubes.size() > 1 ? " with (2,2)" : "") + ": "
                + grid.box();
    }
}
