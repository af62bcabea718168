package org.virial.fits.write;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;

/** A file that is being written under a hidden name. It is deleted unless it is finished, also if Java is told to stop. */
public final class PartialFile implements AutoCloseable {
    private final Path path;
    private final Thread hook = new Thread(this::abandon, "virial-clean-up");
    private boolean abandoned;
    private boolean hooked;

    public PartialFile(Path folder) {
        path = folder.resolve("." + UUID.randomUUID() + ".part");
    }

    public synchronized OutputStream open() throws IOException {
        try {
            Runtime.getRuntime().addShutdownHook(hook);
            hooked = true;
        } catch (IllegalStateException stopping) {
            abandoned = true;
        }
        if (abandoned) {
            throw new IOException("the program is stopping");
        }
        return new BufferedOutputStream(Files.newOutputStream(path, StandardOpenOption.CREATE_NEW));
    }

    public synchronized Path moveTo(Path target) throws IOException {
        return Files.move(path, target, StandardCopyOption.ATOMIC_MOVE);
    }

    private synchronized void abandon() {
        abandoned = true;
        try {
            Files.deleteIfExists(path);
        } catch (IOException stopping) {
            // Java is stopping, so nobody is left to tell. The file's hidden name blocks no later run.
        }
    }

    @Override
    public void close() throws IOException {
        Files.deleteIfExists(path);
        try {
            if (hooked) {
                Runtime.getRuntime().removeShutdownHook(hook);
            }
        } catch (IllegalStateException stopping) {
            // The hook is running, and has nothing left to do.
        }
    }
}
