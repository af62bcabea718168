package org.virial.fits;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.virial.diagnostic.Message;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.write.PartialFile;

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

    private OutputFolder(Path folder, List<Path> inputs, boolean overwrite) {
        this.folder = folder;
        this.inputs = inputs;
        this.overwrite = overwrite;
    }

    /** A folder, which is made when the first file is written. */
    public static OutputFolder of(Path folder) {
        return new OutputFolder(folder, List.of(), false);
    }

    /** Adds files that must never be replaced. */
    public OutputFolder withInputs(List<Path> files) {
        return new OutputFolder(
                folder, Stream.concat(inputs.stream(), files.stream()).toList(), overwrite);
    }

    /** Sets whether an earlier output may be replaced. */
    public OutputFolder withOverwrite(boolean allowed) {
        return new OutputFolder(folder, inputs, allowed);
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
            if (Files.exists(target) && inputs.stream().anyMatch(input -> isSameFile(input, target))) {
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
     * Deletes an earlier output, if that is allowed and it is no input.
     *
     * @return whether the file was there and is gone
     */
    public boolean remove(String name) {
        Path target = folder.resolve(name);
        try {
            return overwrite
                    && Files.isRegularFile(target)
                    && inputs.stream().noneMatch(input -> isSameFile(input, target))
                    && Files.deleteIfExists(target);
        } catch (IOException e) {
            throw new VirialException(
                    "The earlier output " + target + " cannot be removed: " + e.getMessage()
                            + ". Check the permissions.",
                    e);
        }
    }

    /** Writes one file under a hidden name, renames it when it is whole, and returns its path. */
    public Path write(String name, Content content) {
        check(List.of(name));
        Path target = folder.resolve(name);
        try {
            Files.createDirectories(folder);
            try (PartialFile partial = new PartialFile(folder)) {
                try (OutputStream out = partial.open()) {
                    content.writeTo(out);
                }
                return partial.moveTo(target);
            }
        } catch (IOException | UncheckedIOException e) {
            throw new VirialException(
                    "The output " + target + " cannot be written: " + e.getMessage()
                            + ". Check the space and the permissions.",
                    e);
        }
    }

    @Override
    public String toString() {
        return "OutputFolder " + folder + (overwrite ? ", replacing earlier outputs" : "");
    }
}
