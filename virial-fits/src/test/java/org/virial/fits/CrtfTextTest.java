package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.virial.fits.region.CrtfParser;
import org.virial.fits.region.Region;

class CrtfTextTest {
    private static List<Region> parse(String text) {
        return CrtfParser.parse(text);
    }

    @Test
    void annotationsAndBlankLinesSelectNothing() {
        assertThat(
                        parse(
                                "#CRTFv0\n\nann circle[[1pix, 2pix], 3pix]\nsymbol[[1pix, 2pix], .]\ncircle[[1pix, 2pix], 3pix]"))
                .extracting(Region::hasArea)
                .containsExactly(false, false, true);
    }

    @Test
    void brokenShapesAreRefusedWithTheirCause() {
        Samples.assertRefused(() -> parse("\nmy cloud"), "Line 2", "not a whole shape");
        Samples.assertRefused(() -> parse("circle[[1pix, 2pix], 3pix"), "not a whole shape");
        Samples.assertRefused(() -> parse("star[[1pix, 2pix], 3pix]"), "not a whole shape");
        Samples.assertRefused(() -> parse("poly[[1pix, 2pix], [3pix, 4pix]]"), "poly");
        Samples.assertRefused(() -> parse("poly[[1pix, 2pix], [3pix, 4pix], [5pix, 1pix], [2pix]]"), "poly");
        Samples.assertRefused(() -> parse("circle[[1pix, 2deg], 3pix]"), "2deg", "coordinate");
        Samples.assertRefused(() -> parse("circle[[1deg, 2deg], 1.2.3deg]"), "1.2.3deg", "size");
        Samples.assertRefused(() -> parse("circle[[1deg, 2deg], wide]"), "wide", "size");
        Samples.assertRefused(() -> parse("ellipse[[1pix, 2pix], [3pix, 2pix], 30pix]"), "30pix", "angle");
    }
}
