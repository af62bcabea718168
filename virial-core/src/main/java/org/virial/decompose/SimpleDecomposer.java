package org.virial.decompose;

import java.util.Arrays;
import org.virial.envelope.Cutout;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;

/** The decomposers that look no farther than the boundary. */
enum SimpleDecomposer implements Decomposer {
    clip(Removal.NOTHING),
    edge(Removal.EDGE_LEVEL),
    minimum(Removal.LOWEST_LEVEL);

    private final Removal removal;

    SimpleDecomposer(Removal removal) {
        this.removal = removal;
    }

    @Override
    public Removal removes() {
        return removal;
    }

    @Override
    public Decomposition decompose(Map2D column, Boundary boundary) {
        return split(new Cutout(column, boundary));
    }

    @Override
    public Decomposer forCopiesOf(Map2D column, Boundary boundary) {
        return new PreparedDecomposer(this, this::split, column, boundary);
    }

    private Decomposition split(Cutout cutout) {
        Map2D column = cutout.data;
        return Decomposition.of(
                cutout,
                switch (this) {
                    case clip -> column::get;
                    case edge -> {
                        Map2D level = cutout.geometry.edgeLevel(column);
                        yield (x, y) -> Cutout.excess(column.get(x, y), level.get(x, y));
                    }
                    case minimum -> {
                        double lowest = Arrays.stream(cutout.given.valuesOf(column))
                                .min()
                                .orElseThrow();
                        yield (x, y) -> Cutout.excess(column.get(x, y), lowest);
                    }
                });
    }

    @Override
    public PixelBox surroundings(Boundary boundary) {
        return boundary.box().grow(1, 1);
    }

    @Override
    public String toString() {
        return "Decomposer " + name();
    }
}
