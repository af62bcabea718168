package org.virial.decompose;

import java.util.Arrays;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;

/** The decomposers that look no farther than the boundary. */
enum SimpleDecomposer implements Decomposer {
    clip,
    edge,
    minimum;

    @Override
    public Decomposition decompose(Map2D column, Boundary boundary) {
        return split(new Field(column, boundary));
    }

    @Override
    public Decomposer forCopiesOf(Map2D column, Boundary boundary) {
        return new PreparedDecomposer(this, this::split, column, boundary);
    }

    private Decomposition split(Field field) {
        Map2D.PixelFunction value = (x, y) -> field.values[field.box.index(x, y)];
        if (this == clip) {
            return field.result(value);
        }
        if (this == edge) {
            Map2D level = field.layout.edgeLevel(field);
            return field.result((x, y) -> Field.excess(value.at(x, y), level.get(x, y)));
        }
        double lowest = Arrays.stream(field.given.valuesOf(field.column)).min().orElseThrow();
        return field.result((x, y) -> Field.excess(value.at(x, y), lowest));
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
