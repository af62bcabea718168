package org.virial.report;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.virial.diagnostic.VirialException;
import org.virial.fits.CatalogueTable;
import org.virial.fits.OutputFolder;
import org.virial.report.read.WrittenTable;
import org.virial.report.table.LatexTable;
import org.virial.report.table.TableFormats;
import org.virial.report.table.VoTable;
import org.virial.support.Text;

/** The formats of a table. All have the same columns with every digit, except LaTeX. */
public enum TableFormat {
    /** An array with one object for each cloud. It has no metadata. */
    JSON("json"),
    /** Plain CSV. In a file, the metadata are a column. */
    CSV("csv"),
    /** Astropy's enhanced CSV, with units and metadata. */
    ECSV("ecsv"),
    /** A FITS binary table. */
    FITS("fits"),
    /** A VOTable, as TOPCAT reads it. */
    VOTABLE("vot"),
    /** A tabular environment for a paper, with the main columns rounded. */
    LATEX("tex");

    private final String ending;

    TableFormat(String ending) {
        this.ending = ending;
    }

    /** The format that a file's name ends in. */
    public static TableFormat of(Path file) {
        String name =
                String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).replaceFirst("\\.(xml|votable)$", ".vot");
        return Arrays.stream(values())
                .filter(format -> name.endsWith("." + format.ending))
                .findFirst()
                .orElseThrow(() -> new VirialException("The name " + Text.quote(file.toString())
                        + " has no known ending. End it in .csv, .ecsv, .fits, .json, .vot or .tex."));
    }

    /**
     * Reads back a catalogue that Virial wrote as CSV, ECSV, FITS or VOTable, in this release or an earlier one. The format is told by
     * the content. The table has the file's columns, settings and ensemble. CSV does not keep the unit of a column of your own.
     *
     * @throws VirialException if the file cannot be read, or is no such catalogue
     */
    public static CatalogueTable read(Path file) {
        return WrittenTable.read(file);
    }

    /** A table as a file of this format, for an {@link OutputFolder} to write. */
    public OutputFolder.Content file(CatalogueTable table) {
        return this == FITS
                ? table.toFits()
                : this == CSV ? TableFormats.csvFile(table) : TableFormats.inUtf8(writer -> print(table, writer));
    }

    /** Prints a table in any format but FITS, which is no text. */
    public void print(CatalogueTable table, Writer writer) throws IOException {
        switch (this) {
            case JSON -> TableFormats.json(table, writer);
            case CSV -> TableFormats.csv(table, writer);
            case ECSV -> TableFormats.ecsv(table, writer);
            case VOTABLE -> writer.write(VoTable.of(table));
            case LATEX -> writer.write(LatexTable.of(table));
            case FITS -> throw new VirialException("A FITS table is not text. Write it to a file.");
        }
        writer.flush();
    }
}
