package org.virial.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A temporary folder for the copies of remote files, which is deleted with all that it holds. */
record Scratch(Path folder) implements AutoCloseable {
    static Scratch create() throws IOException {
        return new Scratch(Files.createTempDirectory("virial"));
    }

    @Override
    public void close() {
        org.apache.hadoop.fs.FileUtil.fullyDelete(folder.toFile());
    }
}
