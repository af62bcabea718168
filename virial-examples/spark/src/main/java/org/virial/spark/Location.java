package org.virial.spark;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;

/** Where a manifest or a map lies: at a path of this machine, or at a URI of one of Hadoop's file systems. */
record Location(String text) {
    /** A scheme has two letters or more, which sets it apart from a drive of Windows. */
    private static final Pattern URI_START = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+:/");

    /** What chooses an extension or a plane of a file, and so is no part of its name. */
    private static final Pattern SUFFIX = Pattern.compile("(\\[[^\\[\\]/]*])*$");

    boolean isUri() {
        return URI_START.matcher(text).lookingAt();
    }

    /** The location that a cell of the manifest at this one names. */
    Location resolve(String cell) {
        if (new Location(cell).isUri()) {
            return new Location(cell);
        }
        String relative = cell.replace('\\', '/');
        if (!isUri() || relative.startsWith("/")) {
            return new Location((isUri() ? Path.of("/") : Path.of(text).toAbsolutePath())
                    .resolveSibling(relative)
                    .toString());
        }
        Location file = new Location(relative);
        return new Location(new org.apache.hadoop.fs.Path(
                                inHadoop().getParent(), new org.apache.hadoop.fs.Path(null, null, file.name()))
                        .toUri()
                + file.suffix());
    }

    private String name() {
        return SUFFIX.matcher(text).replaceFirst("");
    }

    private String suffix() {
        return text.substring(name().length());
    }

    /** A valid URI has its escapes decoded. One that was typed with spaces is taken as it stands, as Hadoop takes it. */
    org.apache.hadoop.fs.Path inHadoop() {
        try {
            return isUri() ? new org.apache.hadoop.fs.Path(new URI(name())) : new org.apache.hadoop.fs.Path(name());
        } catch (java.net.URISyntaxException typed) {
            return new org.apache.hadoop.fs.Path(name());
        }
    }

    /** A path of this machine that holds the file. A remote file is copied into a new folder within {@code scratch}, under its own name. */
    Path fetch(Configuration hadoop, Path scratch) throws IOException {
        if (!isUri()) {
            return Path.of(text);
        }
        org.apache.hadoop.fs.Path remote = inHadoop();
        if (remote.toUri().getScheme().equals("file")) {
            return Path.of(remote.toUri().getPath() + suffix());
        }
        Path copy = Files.createTempDirectory(scratch, "input").resolve(remote.getName());
        try (InputStream bytes = remote.getFileSystem(hadoop).open(remote)) {
            Files.copy(bytes, copy);
        }
        return Path.of(copy + suffix());
    }

    @Override
    public String toString() {
        return text;
    }
}
