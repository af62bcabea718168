package org.virial.fits;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.virial.diagnostic.Message;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.write.StagedFiles;
import org.virial.support.Parallel;

/** A folder whose files appear whole or not at all. It never replaces an input, and an earlier output only if told to. */
public final class OutputFolder {
    /** What goes into a file. */
    @FunctionalInterface
    public interface Content {
        /** Writes the bytes; the stream need not be closed. */
        void writeTo(OutputStream out) throws IOException;
    }

    private final Path folder;
    private final List<Path> inputs;
    private final boolean overwrite;

    /** Where files go until their whole set is written. */
    private final Optional<Path> stage;

    private OutputFolder(Path folder, List<Path> inputs, boolean overwrite, Optional<Path> stage) {
        this.stage = stage;
        this.folder = folder;
        this.inputs = inputs;
        this.overwrite = overwrite;
    }

    /** A folder, which is made when the first file is written. */
    public static OutputFolder of(Path folder) {
        return new OutputFolder(folder, List.of(), false, Optional.empty());
    }

    /** Adds files that must never be replaced. */
    public OutputFolder withInputs(List<Path> files) {
        return new OutputFolder(
                folder, Stream.concat(inputs.stream(), files.stream()).toList(), overwrite, stage);
    }

    /** Sets whether an earlier output may be replaced. */
    public OutputFolder withOverwrite(boolean allowed) {
        return new OutputFolder(folder, inputs, allowed, stage);
    }

    /** Refuses now, before any long work, if one of these files could not be written. */
    public void check(List<String> names) {
        Path existing = folder.toAbsolutePath();
        while (existing != null && !Files.exists(existing)) {
            existing = existing.getParent();
        }
        if (existing == null || !Files.isDirectory(existing) || !Files.isWritable(existing)) {
            throw new VirialException("The output folder " + folder + " cannot be used: " + existing
                    + " is not a folder that may be written to. Give another.");
        }
        for (String name : names) {
            Path target = folder.resolve(name);
            if (isInput(target)) {
                throw new VirialException("The output " + target
                        + " is an input of this run, and inputs are never overwritten. Give another output folder.");
            }
            if (Files.isDirectory(target) || (Files.exists(target) && !overwrite)) {
                throw VirialException.of(
                        "The output " + target + " exists already. Give another output folder",
                        Files.isDirectory(target)
                                ? "."
                                : Message.of(", or allow it to be replaced", Remedy.OVERWRITE, "."));
            }
        }
    }

    private boolean isInput(Path file) {
        return Files.exists(file) && inputs.stream().anyMatch(input -> isSameFile(input, file));
    }

    private static boolean isSameFile(Path first, Path second) {
        try {
            return Files.isSameFile(first, second);
        } catch (IOException gone) {
            return false;
        }
    }

    /** The folder itself. */
    public Path path() {
        return folder;
    }

    /**
     * Writes a set of files that appears whole or not at all, also if another run writes into this folder at the same time. If overwriting is allowed,
     * the earlier set of that name is removed, except for inputs and files that were changed since.
     *
     * @param set one word, such as "report"
     * @param unlisted gives the earlier set's files if the folder has no list of them
     * @param files writes them into the folder that it is given
     * @return how many earlier files were removed and not replaced
     */
    public int writeTogether(String set, Supplier<List<String>> unlisted, Consumer<OutputFolder> files) {
        check(List.of());
        try (StagedFiles staged = new StagedFiles(folder)) {
            files.accept(new OutputFolder(folder, inputs, overwrite, Optional.of(staged.stage)));
            Set<String> names = Set.copyOf(staged.names());
            List<String> stale = !overwrite
                    ? List.of()
                    : staged.earlier(set).orElseGet(unlisted).stream()
                            .filter(name -> !names.contains(name) && !isInput(folder.resolve(name)))
                            .toList();
            staged.commit(set, stale);
            return stale.size();
        } catch (IOException e) {
            throw unwritable(folder, e);
        }
    }

    private static VirialException unwritable(Path output, Exception cause) {
        // An interrupt may show as a failure to write.
        Parallel.checkInterrupt();
        return new VirialException(
                "The output " + output + " cannot be written: " + cause.getMessage()
                        + ". Check the space and the permissions.",
                cause);
    }

    /** Writes one file under a hidden name, renames it when it is whole, and returns its path. */
    public Path write(String name, Content content) {
        Parallel.checkInterrupt();
        check(List.of(name));
        Path target = folder.resolve(name);
        try {
            Path partial = stage.orElse(Files.createDirectories(folder)).resolve("." + UUID.randomUUID() + ".part");
            if (stage.isEmpty()) {
                partial.toFile().deleteOnExit();
            }
            try {
                try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(partial))) {
                    content.writeTo(out);
                }
                Files.move(partial, stage.orElse(folder).resolve(name), StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(partial);
            }
            return target;
        } catch (IOException | UncheckedIOException e) {
            throw unwritable(target, e);
        }
    }

    @Override
    public String toString() {
        return "OutputFolder " + folder + (overwrite ? ", replacing earlier outputs" : "");
    }
}
