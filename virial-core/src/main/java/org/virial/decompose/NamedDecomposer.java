package org.virial.decompose;

import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;

/** A decomposer under another name. */
record NamedDecomposer(String name, Decomposer method) implements Decomposer {
    @Override
    public Decomposition decompose(Map2D column, Boundary boundary) {
        return method.decompose(column, boundary);
    }

    @Override
    public Decomposer forCopiesOf(Map2D column, Boundary boundary) {
        return new NamedDecomposer(name, method.forCopiesOf(column, boundary));
    }

    @Override
    public String description() {
        return name + (method.name().equals("custom") ? "" : " (" + method.description() + ")");
    }

    @Override
    public PixelBox surroundings(Boundary boundary) {
        return method.surroundings(boundary);
    }

    @Override
    public String toString() {
        return "Decomposer " + name;
    }

    @Override
    public Removal removes() {
        return method.removes();
    }
}
