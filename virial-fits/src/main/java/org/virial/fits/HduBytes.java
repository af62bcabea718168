package org.virial.fits;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.FitsException;
import nom.tam.fits.FitsUtil;
import nom.tam.fits.Header;
import nom.tam.util.FitsOutputStream;

/** An open HDU as the bytes of a file. The HDU's own way of writing would make it forget its place in its owner's file. */
final class HduBytes {
    private static final String NO_IMAGE = card("SIMPLE  = T") + card("BITPIX  = 8") + card("NAXIS   = 0");

    private HduBytes() {}

    /** @param primary gives its cards to the empty HDU that stands before an extension */
    static byte[] of(BasicHDU<?> hdu, Header primary) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (FitsOutputStream out = new FitsOutputStream(bytes)) {
            if (hdu.getHeader().containsKey("XTENSION")) {
                out.write(header(NO_IMAGE + cardsOf(primary, "END|SIMPLE|BITPIX|NAXIS\\d*|PCOUNT")));
            }
            out.write(header(cardsOf(hdu.getHeader(), "END")));
            hdu.getData().write(out);
        } catch (FitsException e) {
            throw new IOException(e.getMessage(), e);
        }
        return bytes.toByteArray();
    }

    private static String card(String text) {
        return String.format("%-80s", text);
    }

    private static String cardsOf(Header header, String leftOut) {
        StringBuilder cards = new StringBuilder();
        header.iterator().forEachRemaining(card -> cards.append(card.getKey().matches(leftOut) ? "" : card));
        return cards.toString();
    }

    private static byte[] header(String cards) {
        String text = cards + "END";
        return (text + " ".repeat(FitsUtil.padding((long) text.length()))).getBytes(StandardCharsets.US_ASCII);
    }
}
