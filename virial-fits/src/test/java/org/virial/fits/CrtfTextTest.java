package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virial.fits.Refusal.assertRefused;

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
        assertRefused(() -> parse("\nmy cloud")).names("Line 2");
        assertRefused(() -> parse("circle[[1pix, 2pix], 3pix"));
        assertRefused(() -> parse("star[[1pix, 2pix], 3pix]"));
        assertRefused(() -> parse("poly[[1pix, 2pix], [3pix, 4pix]]")).names("poly");
        assertRefused(() -> parse("poly[[1pix, 2pix], [3pix, 4pix], [5pix, 1pix], [2pix]]"))
                .names("poly");
        assertRefused(() -> parse("circle[[1pix, 2deg], 3pix]")).names("2deg");
        assertRefused(() -> parse("circle[[1deg, 2deg], 1.2.3deg]")).names("1.2.3deg");
        assertRefused(() -> parse("circle[[1deg, 2deg], wide]")).names("wide");
        assertRefused(() -> parse("ellipse[[1pix, 2pix], [3pix, 2pix], 30pix]")).names("30pix");
    }
}
