package org.virial.fits.sky;

/** A rotation, by the rows of its matrix. */
record Rotation(Vector first, Vector second, Vector third) {
    static final Rotation NONE = new Rotation(new Vector(1, 0, 0), new Vector(0, 1, 0), new Vector(0, 0, 1));

    /**
     * From an inner system to an outer one.
     *
     * @param longitude of the inner system's pole, in the outer one
     * @param latitude of that pole
     * @param outerPole the longitude of the outer system's pole, in the inner one
     */
    static Rotation byPole(double longitude, double latitude, double outerPole) {
        Vector pole = Vector.at(longitude, latitude);
        Vector north = Vector.at(longitude, latitude + Math.PI / 2);
        Vector east = Vector.at(longitude + Math.PI / 2, 0);
        Vector zero = new Vector(0, 0, 0);
        double cos = Math.cos(outerPole);
        double sin = Math.sin(outerPole);
        return new Rotation(
                        zero.plus(cos, north).plus(sin, east),
                        zero.plus(sin, north).plus(-cos, east),
                        pole)
                .inverse();
    }

    Vector apply(Vector v) {
        return new Vector(first.dot(v), second.dot(v), third.dot(v));
    }

    Vector undo(Vector v) {
        return new Vector(0, 0, 0).plus(v.x(), first).plus(v.y(), second).plus(v.z(), third);
    }

    Rotation inverse() {
        return new Rotation(apply(new Vector(1, 0, 0)), apply(new Vector(0, 1, 0)), apply(new Vector(0, 0, 1)));
    }

    /** This rotation, followed by another. */
    Rotation then(Rotation next) {
        return new Rotation(undo(next.first), undo(next.second), undo(next.third));
    }
}
