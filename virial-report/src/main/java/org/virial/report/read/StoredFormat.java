package org.virial.report.read;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import uk.ac.starlink.ecsv.EcsvTableBuilder;
import uk.ac.starlink.fits.FitsTableBuilder;
import uk.ac.starlink.table.RowStore;
import uk.ac.starlink.table.StarTable;
import uk.ac.starlink.table.StoragePolicy;
import uk.ac.starlink.table.TableBuilder;
import uk.ac.starlink.table.formats.ErrorMode;
import uk.ac.starlink.table.formats.IpacTableBuilder;
import uk.ac.starlink.table.formats.MrtTableBuilder;
import uk.ac.starlink.util.ByteArrayDataSource;
import uk.ac.starlink.votable.VOTableBuilder;

/** The formats of stored tables. Each is known by how its file starts, and gives its table through STIL. */
enum StoredFormat {
    FITS("SIMPLE  =.*"),
    VOTABLE("<.*"),
    ECSV("# %ECSV.*"),
    /** The machine-readable tables of journals. */
    MRT(".*Byte-by-byte Description of file.*"),
    /** Bars part the headings, and not the cells. */
    IPAC("(?:\\\\[^\\n]*+\\n| *+\\n)*+(?:\\|[^\\n]*+\\n){1,4}+ *+[^|\\s][^|\\n]*+(?:\\n.*)?");

    /** STIL fails on the tags that astropy writes into an ECSV's "meta". */
    private static final Pattern META = Pattern.compile("(?m)^# meta:.*\\n(?:#(?: [ -].*| ?)\\n)*+");

    /** Without its subtype, a column of arrays is one of text. STIL needs a further library to read the arrays. */
    private static final Pattern SUBTYPE = Pattern.compile("(?m)^(#.*?[\\s,{])subtype:");

    /** astropy heads the notes of a machine-readable table with a line that the standard lacks, even if there are none. */
    private static final Pattern EMPTY_NOTES = Pattern.compile("(?m)^Notes: *\\n(?:-{10,} *\\n)?");

    private final Pattern start;

    StoredFormat(String start) {
        this.start = Pattern.compile(start, Pattern.DOTALL);
    }

    static Optional<StoredFormat> of(String head) {
        return Stream.of(values())
                .filter(format -> format.start.matcher(head).matches())
                .findFirst();
    }

    /** Whether its files are plain text, whose encoding an editor may have changed. */
    boolean isText() {
        return this != FITS && this != VOTABLE;
    }

    /** The first table of a file. Text is given in UTF-8. */
    StarTable table(byte[] bytes) throws IOException {
        return switch (this) {
            case FITS -> streamed(new FitsTableBuilder(), bytes);
            case VOTABLE -> streamed(new VOTableBuilder(), bytes);
            case ECSV ->
                streamed(
                        new EcsvTableBuilder(),
                        SUBTYPE.matcher(META.matcher(new String(bytes, StandardCharsets.UTF_8))
                                        .replaceFirst(""))
                                .replaceAll("$1unread:")
                                .getBytes(StandardCharsets.UTF_8));
            case MRT ->
                whole(
                        new MrtTableBuilder(ErrorMode.FAIL, false, false),
                        EMPTY_NOTES
                                .matcher(new String(bytes, StandardCharsets.UTF_8))
                                .replaceFirst("")
                                .getBytes(StandardCharsets.UTF_8));
            case IPAC -> whole(new IpacTableBuilder(), bytes);
        };
    }

    /** Read in any other way, a FITS table makes STIL write to its log. */
    private static StarTable streamed(TableBuilder format, byte[] bytes) throws IOException {
        RowStore store = StoragePolicy.PREFER_MEMORY.makeRowStore();
        format.streamStarTable(new ByteArrayInputStream(bytes), store, null);
        return store.getStarTable();
    }

    private static StarTable whole(TableBuilder format, byte[] bytes) throws IOException {
        return format.makeStarTable(new ByteArrayDataSource("table", bytes), false, StoragePolicy.PREFER_MEMORY);
    }
}
