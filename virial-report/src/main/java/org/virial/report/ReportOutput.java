package org.virial.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.virial.fits.OutputFolder;

/** The folder of a report that is being written, with the account of what has gone into it. */
final class ReportOutput {

    final List<String> notes = new ArrayList<>();
    private final List<Path> files = new ArrayList<>();
    private final Figure.Format format;
    private OutputFolder folder;

    private ReportOutput(OutputFolder folder, Figure.Format format) {
        this.folder = folder;
        this.format = format;
    }

    /** Writes a set of files: see {@link OutputFolder#writeTogether}. */
    static Report.Written of(
            OutputFolder folder,
            String set,
            Function<Path, List<String>> unlisted,
            Figure.Format format,
            Consumer<ReportOutput> files) {
        ReportOutput output = new ReportOutput(folder, format);
        int removed = folder.writeTogether(set, () -> unlisted.apply(folder.path()), stage -> {
            output.folder = stage;
            files.accept(output);
        });
        if (removed > 0) {
            output.notes.add(0, "Removed " + removed + (removed == 1 ? " file" : " files") + " of the earlier run.");
        }
        return new Report.Written(output.files, output.notes);
    }

    /** A figure's file, unless none are drawn. */
    static Stream<String> figureName(String stem, Figure.Format format) {
        return format == Figure.Format.NONE
                ? Stream.empty()
                : Stream.of(stem + "." + format.name().toLowerCase(Locale.ROOT));
    }

    void write(String name, OutputFolder.Content content) {
        files.add(folder.write(name, content));
    }

    void draw(String stem, Supplier<Figure> figure) {
        figureName(stem, format)
                .filter(name -> figure.get().write(folder, name, notes::add))
                .map(folder.path()::resolve)
                .forEach(files::add);
    }
}
