package org.virial.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.virial.fits.OutputFolder;
import org.virial.support.Parallel;

/** The folder of a report that is being written, with the account of what has gone into it. */
final class ReportOutput {

    final List<String> notes = new ArrayList<>();

    /** Each writes a file, or says why not. They run side by side at the end, and a file that is written already only gives its path. */
    private final List<Function<Consumer<String>, Optional<Path>>> steps = new ArrayList<>();

    private final List<Path> files = new ArrayList<>();
    private final Figure.Format format;
    private OutputFolder folder;

    int threads = Parallel.availableThreads();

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
            output.finish();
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
        Path written = folder.write(name, content);
        steps.add(note -> Optional.of(written));
    }

    /** For a file that takes long to make, and little memory to keep waiting. */
    void writeLater(String name, Supplier<OutputFolder.Content> content) {
        steps.add(note -> Optional.of(folder.write(name, content.get())));
    }

    private void finish() {
        List<List<String>> said =
                steps.stream().<List<String>>map(step -> new ArrayList<>()).toList();
        Parallel.map(steps.size(), threads, i -> steps.get(i).apply(said.get(i)::add))
                .forEach(file -> file.ifPresent(files::add));
        said.forEach(notes::addAll);
    }

    void draw(String stem, Supplier<Figure> figure) {
        figureName(stem, format)
                .forEach(name -> steps.add(note -> Optional.of(folder.path().resolve(name))
                        .filter(path -> figure.get().write(folder, name, note))));
    }
}
