package org.virial.fits.region;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.virial.diagnostic.VirialException;

/**
 * One shape of a region file, as it was written.
 *
 * @param line its line, from 1
 * @param system the coordinate system in force, in lower case; "fk5" for sky coordinates under no system
 * @param shape its name in lower case
 * @param arguments the numbers with their unit marks, in lower case
 * @param text its text property, or the empty string
 * @param composite the composite that it is a member of, which counts from 1; zero for none
 * @param keywords those of CASA that apply to it, such as range
 */
public record Region(
        int line,
        String system,
        String shape,
        List<String> arguments,
        boolean excluded,
        String text,
        int composite,
        Map<String, String> keywords) {
    Region(
            int line,
            String system,
            String shape,
            List<String> arguments,
            boolean excluded,
            String text,
            int composite) {
        this(line, system, shape, arguments, excluded, text, composite, Map.of());
    }

    private static final Set<String> WITHOUT_AREA = Set.of(
            "point",
            "line",
            "polyline",
            "vector",
            "text",
            "ruler",
            "compass",
            "projection",
            "segment",
            "symbol",
            "annotation");

    static boolean isWithoutArea(String shape) {
        return WITHOUT_AREA.contains(shape);
    }

    public boolean hasArea() {
        return !isWithoutArea(shape);
    }

    VirialException refusal(String problem) {
        return new VirialException("The " + shape + " in line " + line + " " + problem);
    }
}
