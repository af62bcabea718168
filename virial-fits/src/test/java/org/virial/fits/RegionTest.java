package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virial.fits.Refusal.assertRefused;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.diagnostic.VirialException;
import org.virial.fits.cloud.CloudSet;
import org.virial.fits.image.Cards;
import org.virial.fits.region.Canvas;
import org.virial.fits.region.Region;
import org.virial.fits.region.RegionParser;
import org.virial.fits.sky.Wcs;
import org.virial.map.Boundary;
import org.virial.map.PixelBox;

class RegionTest {
    @TempDir
    Path folder;

    private CloudSet read(byte[] bytes) {
        Path column = RawFits.map(folder.resolve("c.fits"), "BUNIT='cm-2';LTV1=-100;LTM1_1=2;LTM2_2=2", RawFits::hill);
        return RawFits.field(folder)
                .columnDensity(column)
                .read()
                .regions(RawFits.write(folder.resolve("shapes.reg"), bytes));
    }

    private CloudSet read(String text) {
        return read(text.getBytes(StandardCharsets.UTF_8));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "image;circle(21,16,5.05)",
                "IMAGE\r+Circle 21 16 50.5\"",
                "circle(60.5,8,2.525) # color=#0ff; a comment",
                "image;circle(21i,16i,2.525p) || # composite=1",
                "icrs\r\ncircle(70,25,0.014028)",
                "fk5;circle(4:40:00,+25:00:00,50.5″)",
                "j2000;circle(4h40m0s,25d0m0s,0.84167')",
                "wcs;circle(1.22173048r,25d,5.05i)",
                "global include=0\nimage # color=red; circle(21,16,5.05) # include=1",
                "image;ellipse(21,16,5.05,5.05)",
                "circle(4:40:00,+25:00:00,0.84167')",
                "circle(70d,25d,50.5\")",
                "image;annulus(21,16,0,5.05,n=3)",
                "image\n# composite(1,1,0) || composite=1\ncircle(20,16,2) ||\ncircle(21,16,5.05)",
                "image\n# -composite(1,1,0) || composite=1\ncircle(2,2,2) ||\ncircle(5,5,2)\ncircle(21,16,5.05)",
                "image;annulus(21,16,0,2,5.05)",
                "# composite(1,1,0)\nimage;composite(1,1,0);circle(21,16,5.05)"
            })
    void everySpellingOfACircleGivesItsPixels(String text) {
        Boundary boundary = read(text).only();
        assertThat(boundary.pixels()).isEqualTo(81);
        assertThat(boundary.box()).isEqualTo(new PixelBox(15, 10, 11, 11));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            image;box(21,16,7,3,0) | 21 | 7 | 3
            image;box(21,16,7,3,90) | 21 | 3 | 7
            image;box(21,16,3,1,7,3,0) | 18 | 7 | 3
            icrs;box(70,25,70",30",90) | 21 | 3 | 7
            image;polygon(17.5,14.5,24.5,14.5,24.5,17.5,17.5,17.5) | 21 | 7 | 3
            image;annulus(21,16,2.05,5.05) | 68 | 11 | 11
            image;-circle(21,16,2.05);circle(21,16,5.05) | 68 | 11 | 11
            image;circle(21,16,5.05);circle(21,16,2.05) # include=0 | 68 | 11 | 11
            icrs;polygon(70.0107,24.996,69.9893,24.996,69.9893,25.004,70.0107,25.004) | 21 | 7 | 3
            icrs;circle(70,25,60) | 1271 | 41 | 31
            """)
    void shapesHoldTheirPixels(String text, int pixels, int width, int height) {
        Boundary boundary = read(text).only();
        assertThat(List.of(
                        boundary.pixels(),
                        boundary.box().width(),
                        boundary.box().height()))
                .containsExactly(pixels, width, height);
    }

    @Test
    void anAngleRunsFromTheWestTowardTheNorth() {
        assertThat(read("icrs;ellipse(70,25,80\",4\",45)").only().contains(25, 20))
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true",
        "UTF-8, false",
        "UTF-16LE, true",
        "UTF-16BE, true",
        "UTF-32LE, true",
        "UTF-32BE, true",
        "windows-1252, false"
    })
    void namesSurviveAnyEncoding(String encoding, boolean marked) {
        String text = (marked ? "\ufeff" : "")
                + "image\r\ncircle(9,9,3) # font=\"a;b\" text={Cœur; #1}\r\npoint(3,3)\r\n# text(1,1) text={x}\r\ncircle(30,9,3)";
        CloudSet clouds = read(text.getBytes(Charset.forName(encoding)));
        assertThat(RawFits.boundaries(clouds)).extracting(Boundary::name).containsExactly("Cœur; #1", "circle 2");
        assertThat(clouds.notes())
                .filteredOn(note -> note.contains("no area"))
                .hasSize(2)
                .first()
                .asString()
                .contains("point in line 3");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            image;circle(9.5,9.5,0.2) | line 1
            image;circle(9,9,2);-circle(9,9,3) | line 1
            image;circle(900,9,2) | line 1
            icrs;circle(250,-25,1") | line 1
            icrs;polygon(250,-25,251,-25,250,-24) | line 1
            image;point(1,1) | ``
            image;panda(1,1,0,360,4,1,2,1) | panda
            image;circle(9,9,2,5) | 4 numbers
            image;polygon(1,1,5,1,5,5,1) | 7 numbers
            image;box(9,9,2) | 3 numbers
            image;circle(9,9,-2) | ine 1
            image;circle(9,nine,2) | nine
            image;circle(9d,9d,2) | ine 1
            image;circle(9,9,2 | ine 1
            fk5;circle(25,170,2") | latitude 170
            fk5;circle(70:00:00,25:00:00,2") | ine 1
            detector;circle(9,9,2) | detector
            `#CRTFv0` | ``
            """)
    void eachFaultIsRefusedWithItsPlace(String text, String named) {
        assertRefused(() -> read(text).only()).names("shapes.reg", named);
    }

    @Provide
    Arbitrary<String> regionLikeText() {
        Arbitrary<String> number =
                Arbitraries.of("70", "25", "0", "-3", "4:40:00", "9\"", "2p", "1e99", "1e-99", "x", "1r", "");
        Arbitrary<String> shape = Combinators.combine(
                        Arbitraries.of("image;", "fk4;", "galactic\n", "ecliptic;", "-", ""),
                        Arbitraries.of("circle", "ellipse", "box", "polygon", "annulus", "line"),
                        number.list().ofMaxSize(8))
                .as((system, name, numbers) -> system + name + "(" + String.join(",", numbers) + ")");
        return Arbitraries.oneOf(
                        shape,
                        Arbitraries.strings().ofMaxLength(20),
                        Arbitraries.of(";", "#", "\n", "text={", "='", "global"))
                .list()
                .ofMaxSize(3)
                .map(parts -> String.join("", parts));
    }

    @Property(seed = "1", tries = 4000)
    void anyTextGivesShapesOrARefusal(@ForAll("regionLikeText") String text) {
        Cards cards = new Cards(RawFits.lines(RawFits.SKY));
        PixelBox image = new PixelBox(0, 0, 41, 31);
        Canvas canvas = new Canvas(Wcs.of(cards, image).orElseThrow(), cards, image, false);
        try {
            RegionParser.parse(text).stream()
                    .filter(Region::hasArea)
                    .flatMap(region -> canvas.place(region).stream())
                    .forEach(placed -> assertThat(!placed.test().holds(20, 15)
                                    || placed.bounds().contains(20, 15))
                            .isTrue());
        } catch (VirialException refusal) {
            assertThat(refusal.getMessage()).containsIgnoringCase("line");
        }
    }
}
