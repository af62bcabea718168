package org.virial.fits.meaning;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.virial.fits.image.Plane;
import org.virial.map.PixelBox;
import org.virial.repair.MapRepair;
import org.virial.support.Lazy;
import org.virial.support.Parallel;

/** A map that is too large to keep, repaired as its parts are read. Each tile is searched once, and only its repairs are kept. */
final class RepairedPlane implements Plane {

    private static final int TILE = 256;

    /** By the pixels' indices in a tile. */
    private record Repairs(BitSet blanked, Map<Integer, Double> replaced) {}

    private final Plane plane;
    private final MapRepair repair;
    private final Map<PixelBox, Lazy<Repairs>> tiles = new ConcurrentHashMap<>();

    RepairedPlane(Plane plane, MapRepair repair) {
        this.plane = plane;
        this.repair = repair;
    }

    @Override
    public PixelBox box() {
        return plane.box();
    }

    @Override
    public double[] read(PixelBox part) {
        double[] values = plane.read(part);
        int across = (part.endX() - 1) / TILE - part.x() / TILE + 1;
        int up = (part.endY() - 1) / TILE - part.y() / TILE + 1;
        Parallel.run(across * up, Parallel.availableThreads(), () -> i -> {
            PixelBox tile = new PixelBox(
                            (part.x() / TILE + i % across) * TILE, (part.y() / TILE + i / across) * TILE, TILE, TILE)
                    .intersect(box())
                    .orElseThrow();
            Repairs found = tiles.computeIfAbsent(tile, absent -> new Lazy<>(() -> search(tile)))
                    .get();
            BiConsumer<Integer, Double> set = (pixel, value) -> {
                int x = tile.x() + pixel % tile.width();
                int y = tile.y() + pixel / tile.width();
                if (part.contains(x, y)) {
                    values[part.index(x, y)] = value;
                }
            };
            found.blanked.stream().forEach(pixel -> set.accept(pixel, Double.NaN));
            found.replaced.forEach(set);
        });
        return values;
    }

    private Repairs search(PixelBox tile) {
        PixelBox wider =
                tile.grow(MapRepair.MARGIN, MapRepair.MARGIN).intersect(box()).orElseThrow();
        double[] around = plane.read(wider);
        double[] before = Plane.of(wider, around).read(tile);
        repair.apply(around, wider.width());
        double[] after = Plane.of(wider, around).read(tile);
        Repairs found = new Repairs(new BitSet(), new HashMap<>());
        for (int pixel = 0; pixel < after.length; pixel++) {
            if (Double.isNaN(after[pixel])) {
                found.blanked.set(pixel, !Double.isNaN(before[pixel]));
            } else if (after[pixel] != before[pixel]) {
                found.replaced.put(pixel, after[pixel]);
            }
        }
        return found;
    }
}
