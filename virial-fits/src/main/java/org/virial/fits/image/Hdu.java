package org.virial.fits.image;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.diagnostic.VirialException;
import org.virial.fits.file.FileErrors;

/**
 * A header and the place of its data.
 *
 * <p>Headers are walked here, and not by nom-tam-fits's reader, which logs to standard error and changes global settings.
 *
 * @param number from 0, for the primary
 */
record Hdu(int number, Cards cards, long dataStart, long dataBytes) {
    static final int LONGEST_AXIS = 500_000;

    private static final int BLOCK = 2880;
    private static final int MOST_CARDS = 500_000;

    /** The first unit that passes a test, among those from the one that starts at {@code start} on. */
    static Optional<Hdu> find(ByteSource source, Predicate<Hdu> wanted) throws IOException {
        try (ByteSource.Reader reader = source.open()) {
            requireFits(source, reader);
            long start = 0;
            for (int number = 0; number == 0 || startsExtension(source, reader, start); number++) {
                Hdu hdu = read(source, reader, number, start);
                if (wanted.test(hdu)) {
                    hdu.requireData(source);
                    return Optional.of(hdu);
                }
                start = hdu.dataStart + (hdu.dataBytes + BLOCK - 1) / BLOCK * BLOCK;
            }
            return Optional.empty();
        } catch (VirialException damaged) {
            throw FileErrors.unreadable(damaged);
        }
    }

    private static boolean startsExtension(ByteSource source, ByteSource.Reader reader, long start) throws IOException {
        return start + 8 <= source.length
                && new String(reader.read(start, 8), StandardCharsets.ISO_8859_1).equals("XTENSION");
    }

    private static void requireFits(ByteSource source, ByteSource.Reader reader) throws IOException {
        String start = new String(reader.read(0, (int) Math.min(source.length, 200)), StandardCharsets.ISO_8859_1);
        if (start.startsWith("SIMPLE")) {
            return;
        }
        if (start.isEmpty()) {
            throw new VirialException("It is empty. Download or write it again.");
        }
        if (start.matches("(?is).{0,20}<(!doctype|html|\\?xml|head).*")) {
            throw new VirialException(
                    "It is a web page (HTML), not FITS. Download the file itself, not the page about it.");
        }
        if (start.startsWith("version https://git-lfs")) {
            throw new VirialException("It is a Git LFS pointer, not FITS. Fetch the file with git lfs pull.");
        }
        if (start.matches("(?s)(BZh|PK|\\x1f\\x9d|\\xfd7zXZ).*")) {
            throw new VirialException(
                    "It is packed with bzip2, zip, compress or xz. Unpack it first; gzip and fpack are read directly.");
        }
        throw NoImage.refusal("It is not FITS: it does not start with SIMPLE. Give a FITS file.");
    }

    private static Hdu read(ByteSource source, ByteSource.Reader reader, int number, long start) throws IOException {
        List<String> lines = new ArrayList<>();
        for (long position = start; lines.size() < MOST_CARDS; position += BLOCK) {
            if (position + BLOCK > source.length) {
                throw new VirialException("It is truncated: it ends inside a header. Download or write it again.");
            }
            byte[] block = reader.read(position, BLOCK);
            for (int at = 0; at < BLOCK; at += Cards.CARD_BYTES) {
                String line = new String(block, at, Cards.CARD_BYTES, StandardCharsets.UTF_8);
                if (line.trim().equals("END")) {
                    Cards cards = new Cards(lines);
                    return new Hdu(number, cards, position + BLOCK, dataBytes(cards));
                }
                lines.add(line);
            }
        }
        throw new VirialException(
                "Its header has no END in " + MOST_CARDS + " cards, so it is damaged. Write it again.");
    }

    private static long dataBytes(Cards cards) {
        long axes = cards.required("NAXIS", 0, 999);
        double elements = axes == 0 ? 0 : 1;
        for (int axis = 1; axis <= axes; axis++) {
            elements *= (double) cards.required("NAXIS" + axis, 0, Long.MAX_VALUE);
        }
        elements += Math.max(0, cards.number("PCOUNT").orElse(0));
        return (long) Math.min(1e18, (double) Math.abs(cards.required("BITPIX", -64, 64)) / 8 * elements);
    }

    /** The padding after the data may be missing; the data may not. */
    private void requireData(ByteSource source) {
        if (dataStart + dataBytes > source.length) {
            throw new VirialException("It is truncated, or its header is wrong: the header claims " + describeAxes()
                    + " (" + dataBytes + " bytes), and " + (source.length - dataStart)
                    + " bytes follow it. Download or write it again.");
        }
    }

    private String describeAxes() {
        return IntStream.rangeClosed(1, (int) cards.required("NAXIS", 0, 999))
                .mapToObj(axis -> cards.word("NAXIS" + axis))
                .collect(Collectors.joining(" x "));
    }

    boolean isTiled() {
        return cards.word("ZIMAGE").equals("T");
    }

    boolean holdsImage() {
        return isTiled()
                || ((number == 0 || cards.word("XTENSION").equals("IMAGE"))
                        && dataBytes > 0
                        && cards.required("NAXIS", 0, 999) >= 2);
    }

    /** This extension with the primary header's coordinates, if it has none of its own, and the primary has no image of another shape. */
    Optional<Hdu> withCoordinatesOfPrimary(ByteSource source) throws IOException {
        if (number == 0 || cards.text("CTYPE1", "CTYPE2").isPresent()) {
            return Optional.empty();
        }
        Hdu primary = find(source, unit -> true).orElseThrow();
        String prefix = isTiled() ? "Z" : "";
        boolean sameShape = Stream.of("NAXIS1", "NAXIS2")
                .allMatch(key -> primary.cards.word(key).equals(cards.word(prefix + key)));
        if (primary.cards.text("CTYPE1").isEmpty() || (primary.holdsImage() && !sameShape)) {
            return Optional.empty();
        }
        String axis = "[1-" + cards.required(prefix + "NAXIS", 2, 9) + "]";
        Pattern coordinate = Pattern.compile("(C(TYPE|UNIT|RVAL|RPIX|DELT|ROTA)" + axis + "|(CD|PC|PV)" + axis
                + "_\\d+|[AB]_\\d_\\d|L(ON|AT)POLE|RADEC?SYS|EQUINOX|EPOCH|RESTFRE?Q|SPECSYS|VELREF) *=.*");
        Stream<String> inherited = primary.cards.lines().stream()
                .filter(coordinate.asMatchPredicate())
                .filter(line ->
                        cards.text(line.substring(0, line.indexOf('=')).strip()).isEmpty());
        return Optional.of(new Hdu(
                number,
                new Cards(Stream.concat(cards.lines().stream(), inherited).toList()),
                dataStart,
                dataBytes));
    }
}
