package org.virial.fits.grid;

import java.util.Optional;
import org.virial.analysis.CloudShape;
import org.virial.diagnostic.Caveat;
import org.virial.fits.Angle;
import org.virial.fits.SkyPosition;
import org.virial.fits.sky.Frame;
import org.virial.fits.sky.Linear;
import org.virial.fits.sky.Point;
import org.virial.fits.sky.Vector;
import org.virial.fits.sky.Wcs;
import org.virial.internal.Text;
import org.virial.map.Beam;
import org.virial.map.Grid;
import org.virial.map.PixelBox;
import org.virial.unit.Length;

/** The column map's pixels on the sky and at the cloud's distance: the grid onto which everything is brought. */
public final class SkyGrid {
    /** Pixels this close to square are taken as square, with their area kept, so that clouds can share kernels. */
    private static final double NEARLY_SQUARE = 2e-4;

    private static final double MOST_STRETCH = 0.01;
    private static final double MOST_SHEAR = 0.02;

    public final Wcs wcs;
    public final PixelBox box;
    public final Length distance;
    public final Grid grid;

    public SkyGrid(Wcs wcs, PixelBox box, Length distance) {
        this.wcs = wcs;
        this.box = box;
        this.distance = distance;
        grid = gridAt(box, box);
    }

    public SkyGrid at(Length other) {
        return new SkyGrid(wcs, box, other);
    }

    private Linear stepsAt(PixelBox place) {
        Linear local = wcs.stepsAt(place.x() + (place.width() - 1) / 2.0, place.y() + (place.height() - 1) / 2.0);
        return local.meanScale() > 0 ? local : wcs.referenceSteps();
    }

    /** A grid over {@code extent}, with the pixel size that holds at the centre of {@code place}. */
    public Grid gridAt(PixelBox place, PixelBox extent) {
        Linear steps = stepsAt(place);
        double side = steps.meanScale() * distance.inParsecs();
        double stretch = Math.abs(steps.aspect() - 1) < NEARLY_SQUARE ? 1 : Math.sqrt(steps.aspect());
        return new Grid(extent, Length.parsecs(side / stretch), Length.parsecs(side * stretch));
    }

    public Optional<Caveat> distortionAcross(PixelBox place) {
        Linear centre = stepsAt(place);
        double stretch = 0;
        for (int corner = 0; corner < 4; corner++) {
            Linear there = stepsAt(new PixelBox(
                    corner % 2 == 0 ? place.x() : place.endX() - 1, corner < 2 ? place.y() : place.endY() - 1, 1, 1));
            stretch = Math.max(
                    stretch,
                    Math.max(
                            Math.abs(there.determinant() / centre.determinant() - 1),
                            Math.abs(there.aspect() / centre.aspect() - 1)));
        }
        if (stretch <= MOST_STRETCH && Math.abs(centre.shear()) <= MOST_SHEAR) {
            return Optional.empty();
        }
        return Optional.of(new Caveat(
                Caveat.Kind.DISTORTED_PIXELS,
                "The pixels vary by " + Text.percent(stretch) + " across the cloud and are sheared by "
                        + Text.number(Math.rint(10 * Math.toDegrees(Math.asin(Math.abs(centre.shear())))) / 10)
                        + " deg, but count as equal rectangles. Reproject the column map about the cloud."));
    }

    public Beam beamAt(PixelBox place, SkyBeam beam) {
        Linear steps = stepsAt(place);
        double angle = Math.toRadians(beam.positionAngle());
        Point along = steps.undo(Math.sin(angle), Math.cos(angle));
        return new Beam(
                across(beam.major()),
                across(beam.minor()),
                Math.toDegrees(Math.atan2(along.y() * steps.aspect(), along.x())));
    }

    private Length across(Angle angle) {
        return Length.parsecs(Math.toRadians(angle.inDegrees()) * distance.inParsecs());
    }

    public SkyPosition locate(CloudShape shape) {
        Vector centre = wcs.frame().convert(wcs.toSky(shape.x(), shape.y()), Frame.ICRS);
        double angle = Math.toRadians(shape.angleDegrees());
        double aspect = wcs.stepsAt(shape.x(), shape.y()).aspect();
        Vector ahead = wcs.frame()
                .convert(
                        wcs.toSky(shape.x() + 0.1 * Math.cos(angle), shape.y() + 0.1 * Math.sin(angle) / aspect),
                        Frame.ICRS);
        double positionAngle = Math.toDegrees(Math.atan2(ahead.dot(centre.east()), ahead.dot(centre.north())));
        return new SkyPosition(
                (Math.toDegrees(centre.longitude()) + 360) % 360,
                Math.toDegrees(centre.latitude()),
                (positionAngle + 360) % 180);
    }

    @Override
    public String toString() {
        return grid + " (" + new Angle(Math.toDegrees(stepsAt(box).meanScale())) + " at " + distance + "); " + wcs;
    }
}
