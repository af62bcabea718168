package org.virial.fits.grid;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.virial.fits.Angle;
import org.virial.fits.image.Cards;
import org.virial.fits.image.FitsImage;

/** A beam on the sky; the position angle is in degrees from the map's north through east. */
public record SkyBeam(Angle major, Angle minor, double positionAngle) {
    private static final Pattern AIPS_HISTORY = Pattern.compile(
            "HISTORY.*CLEAN +BMAJ= *([\\d.]+(?:E[+-]\\d+)?) +BMIN= *([\\d.]+(?:E[+-]\\d+)?) +BPA= *(-?[\\d.]+) *");

    /** The beam of BMAJ, BMIN and BPA; else the median of CASA's table; else the last that AIPS noted. */
    public static Optional<SkyBeam> of(FitsImage image) {
        Cards cards = image.cards();
        OptionalDouble major = cards.positive("BMAJ");
        if (major.isPresent()) {
            return of(major, cards.positive("BMIN"), cards.number("BPA"));
        }
        if (cards.word("CASAMBM").equals("T")) {
            return of(image.medianOfBeamTable("BMAJ"), image.medianOfBeamTable("BMIN"), image.medianOfBeamTable("BPA"));
        }
        return cards.lines().stream()
                .filter(line -> line.contains("BMAJ="))
                .map(AIPS_HISTORY::matcher)
                .filter(Matcher::matches)
                .reduce((earlier, later) -> later)
                .flatMap(noted -> {
                    Cards own = new Cards(List.of(
                            "BMAJ    = " + noted.group(1),
                            "BMIN    = " + noted.group(2),
                            "BPA     = " + noted.group(3)));
                    return of(own.positive("BMAJ"), own.positive("BMIN"), own.number("BPA"));
                });
    }

    private static Optional<SkyBeam> of(OptionalDouble major, OptionalDouble minor, OptionalDouble angle) {
        return major.stream()
                .mapToObj(size -> new SkyBeam(new Angle(size), new Angle(minor.orElse(size)), angle.orElse(0)))
                .findFirst();
    }

    public Angle mean() {
        return new Angle(Math.sqrt(major.inDegrees() * minor.inDegrees()));
    }

    @Override
    public String toString() {
        return major + (major.inDegrees() == minor.inDegrees() ? "" : " x " + minor);
    }
}
