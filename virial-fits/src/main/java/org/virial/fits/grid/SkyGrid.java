package org.virial.fits.grid;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.virial.analysis.CloudShape;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.fits.Angle;
import org.virial.fits.image.Cards;
import org.virial.fits.image.FitsImage;
import org.virial.fits.sky.Frame;
import org.virial.fits.sky.Linear;
import org.virial.fits.sky.LinearAxes;
import org.virial.fits.sky.Point;
import org.virial.fits.sky.Vector;
import org.virial.fits.sky.Wcs;
import org.virial.map.Beam;
import org.virial.map.Grid;
import org.virial.map.PixelBox;
import org.virial.support.Text;
import org.virial.unit.Length;

/** The column map's pixels on the sky and at the cloud's distance: the grid onto which everything is brought. */
public final class SkyGrid {
    /** Pixels this close to square are taken as square, with their area kept, so that clouds can share kernels. */
    private static final double NEARLY_SQUARE = 2e-4;

    private static final double MOST_STRETCH = 0.01;

    /** A shear of under 5° changes W by about 1% at most, and is left as it is. */
    private static final double LEAST_SHEAR = 0.087;

    public final Wcs wcs;
    public final PixelBox box;
    public final Length distance;
    public final Grid grid;

    /** Present if the map's axes are lengths. {@link #wcs} is then only a stand-in, and gives no true position. */
    public final Optional<LinearAxes> linear;

    public SkyGrid(Wcs wcs, PixelBox box, Length distance) {
        this(wcs, box, distance, Optional.empty());
    }

    /** The grid of an image, by its sky coordinates or by the lengths of its axes. */
    public static SkyGrid of(FitsImage image, Length distance) {
        PixelBox box = image.box();
        return Wcs.of(image.cards(), box)
                .map(wcs -> new SkyGrid(wcs, box, distance))
                .or(() -> LinearAxes.of(image.cards())
                        .map(axes -> new SkyGrid(axes.seenFrom(distance, box), box, distance, Optional.of(axes))))
                .orElseThrow(
                        () -> new VirialException(
                                "It has no sky coordinates, so its pixel size is unknown. Add CTYPE, CRVAL, CRPIX and CDELT for both axes, or give CDELT in a unit of length."));
    }

    /** Square pixels of no particular size, for an image that has no coordinates. */
    public static SkyGrid ofPixels(PixelBox box, Length distance) {
        LinearAxes axes = LinearAxes.of(
                        new Cards(List.of("CDELT1  = 0.001", "CDELT2  = 0.001", "CUNIT1  = 'pc'", "CUNIT2  = 'pc'")))
                .orElseThrow();
        return new SkyGrid(axes.seenFrom(distance, box), box, distance, Optional.of(axes));
    }

    /** Refuses what needs a place on the sky, if the map has none. */
    public void requireSky(String subject) {
        if (linear.isPresent()) {
            throw new VirialException(
                    subject
                            + " needs sky coordinates, and the column map's axes are lengths. Work in pixels, with all maps on one grid.");
        }
    }

    /** The coordinate cards of a map over a part of this grid. */
    public Map<String, Object> cardsFor(PixelBox part) {
        return linear.map(axes -> axes.cardsFor(part)).orElseGet(() -> wcs.cardsFor(part));
    }

    private SkyGrid(Wcs wcs, PixelBox box, Length distance, Optional<LinearAxes> linear) {
        this.linear = linear;
        this.wcs = wcs;
        this.box = box;
        this.distance = distance;
        grid = gridAt(box, box);
    }

    public SkyGrid at(Length other) {
        return new SkyGrid(wcs, box, other);
    }

    private Linear stepsAt(PixelBox place) {
        if (linear.isPresent()) {
            return new Linear(
                    -linear.get().width() / distance.inParsecs(),
                    0,
                    0,
                    linear.get().height() / distance.inParsecs());
        }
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
        return Optional.of(stretch)
                .filter(change -> change > MOST_STRETCH)
                .map(change -> new Caveat(
                                Caveat.Kind.DISTORTED_PIXELS,
                                "The pixels vary by " + Text.percent(change)
                                        + " across the cloud, but count as equal. Reproject the column map about the cloud.")
                        .withAlphaWithin(1 + change));
    }

    /** The cosine of the angle between the pixels' two axes at a place, or zero if they are nearly at right angles. */
    public double shearAt(PixelBox place) {
        double cosine = stepsAt(place).shear();
        return Math.abs(cosine) > LEAST_SHEAR ? cosine : 0;
    }

    /** Whether the pixels are sheared in the map's middle, or halfway to a corner. */
    public boolean isSheared() {
        return IntStream.range(0, 9).anyMatch(i -> {
            try {
                return shearAt(new PixelBox(
                                box.x() + (1 + i % 3) * box.width() / 4,
                                box.y() + (1 + i / 3) * box.height() / 4,
                                1,
                                1))
                        != 0;
            } catch (VirialException offTheSky) {
                return false;
            }
        });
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
        return new SkyPosition(
                (Math.toDegrees(centre.longitude()) + 360) % 360,
                Math.toDegrees(centre.latitude()),
                bearing(shape, shape.angleDegrees()) % 180);
    }

    /** A direction at a cloud's centre, given in degrees from +x toward +y, as one from north through east in the ICRS. */
    public double bearing(CloudShape shape, double degrees) {
        Vector centre = wcs.frame().convert(wcs.toSky(shape.x(), shape.y()), Frame.ICRS);
        double angle = Math.toRadians(degrees);
        double aspect = wcs.stepsAt(shape.x(), shape.y()).aspect();
        Vector ahead = wcs.frame()
                .convert(
                        wcs.toSky(shape.x() + 0.1 * Math.cos(angle), shape.y() + 0.1 * Math.sin(angle) / aspect),
                        Frame.ICRS);
        return (Math.toDegrees(Math.atan2(ahead.dot(centre.east()), ahead.dot(centre.north()))) + 360) % 360;
    }

    @Override
    public String toString() {
        return grid + " (" + new Angle(Math.toDegrees(stepsAt(box).meanScale())) + " at " + distance + "); "
                + (linear.isPresent() ? "axes of length, with no place on the sky" : wcs);
    }
}
