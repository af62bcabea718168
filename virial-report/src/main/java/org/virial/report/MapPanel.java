package org.virial.report;

import java.util.function.Supplier;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.report.draw.MapPainter;
import org.virial.report.draw.Painter;

/** A map true to its physical shape, with outlines, a colour bar and a scale bar. It is immutable. Axes are FITS pixels until it is placed on the sky. */
public final class MapPanel implements Panel {
    private final Supplier<MapPainter> painter;

    private MapPanel(Supplier<MapPainter> painter) {
        this.painter = painter;
    }

    /** A map under a title, which may be empty. */
    public static MapPanel of(String title, Map2D map) {
        return new MapPanel(() -> new MapPainter(title, map));
    }

    /** Adds the outline of a boundary. */
    public MapPanel outline(Boundary boundary) {
        return new MapPanel(() -> painter.get().outline(boundary));
    }

    /** Adds the beam of the observation that the map is part of, and its sky coordinates if it was read from FITS. */
    public MapPanel partOf(Observation observation) {
        return new MapPanel(() -> painter.get().partOf(observation));
    }

    /** Takes the range of colours from another map. */
    public MapPanel scaledLike(MapPanel other) {
        return new MapPanel(() -> painter.get().scaledLike(other.painter.get()));
    }

    Painter painter() {
        return painter.get();
    }

    @Override
    public String toString() {
        return "MapPanel; draw it with Figure.of";
    }
}
