package org.virial.fits.write;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.virial.support.Parallel;

/**
 * A set of files that replaces an earlier set in a folder as a whole. It is written into a hidden folder, and then moved in.
 *
 * <p>The folder's list of files is also its lock. It has a line for each file, with its set, its checksum and its name. The new list is
 * staged last. So if Java is killed while it moves the files, the next run finds that list and finishes the move.
 */
public final class StagedFiles implements AutoCloseable {

    private static final String LIST = ".virial-files";

    private final Path folder;
    private final FileChannel list;
    private final Thread hook = new Thread(this::abandon, "virial-clean-up");
    private boolean abandoned;

    /** Where the new files are written. */
    public final Path stage;

    /** Waits for any other run that is writing into the folder. */
    public StagedFiles(Path folder) throws IOException {
        this.folder = Files.createDirectories(folder);
        stage = folder.resolve(".virial-part");
        list = FileChannel.open(
                folder.resolve(LIST), StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
        try {
            while (!tryLock()) {
                LockSupport.parkNanos(20_000_000);
                Parallel.checkInterrupt();
            }
            finishMove();
            Files.createDirectory(stage);
        } catch (IOException | RuntimeException e) {
            list.close();
            throw e;
        }
        try {
            Runtime.getRuntime().addShutdownHook(hook);
        } catch (IllegalStateException stopping) {
            // A report that a shutdown hook writes is wanted whole.
        }
    }

    private boolean tryLock() {
        try {
            return list.tryLock() != null;
        } catch (OverlappingFileLockException heldByAnotherThread) {
            return false;
        } catch (IOException noLocks) {
            // Some clusters mount their disks without locks, and must still get their reports.
            return true;
        }
    }

    private List<String> listed() throws IOException {
        // Closing any other channel to this file would release its lock.
        ByteBuffer bytes = ByteBuffer.allocate((int) list.size());
        list.read(bytes, 0);
        return new String(bytes.array(), StandardCharsets.UTF_8).lines().toList();
    }

    private static String lineOf(String set, Path file) throws IOException {
        try (CheckedInputStream in = new CheckedInputStream(Files.newInputStream(file), new CRC32())) {
            in.transferTo(OutputStream.nullOutputStream());
            return set + " " + Long.toHexString(in.getChecksum().getValue()) + " " + file.getFileName();
        }
    }

    /** The files of a set that are still as they were written; empty if the folder has no list of that set. */
    public Optional<List<String>> earlier(String set) throws IOException {
        List<String> lines = listed().stream()
                .filter(line -> line.matches(Pattern.quote(set) + " \\w+ [^/\\\\]+"))
                .toList();
        List<String> unchanged = new ArrayList<>();
        for (String line : lines) {
            String name = line.split(" ", 3)[2];
            if (Files.isRegularFile(folder.resolve(name))
                    && lineOf(set, folder.resolve(name)).equals(line)) {
                unchanged.add(name);
            }
        }
        return lines.isEmpty() ? Optional.empty() : Optional.of(unchanged);
    }

    public List<String> names() throws IOException {
        try (Stream<Path> files = Files.list(stage)) {
            return files.map(file -> String.valueOf(file.getFileName()))
                    .sorted()
                    .toList();
        }
    }

    /** Moves the staged files in, and removes some earlier ones. A signal to stop waits for this. */
    public synchronized void commit(String set, List<String> stale) throws IOException {
        Parallel.checkInterrupt();
        if (abandoned) {
            throw new IOException("the program is stopping");
        }
        List<String> lines = new ArrayList<>(
                listed().stream().filter(line -> !line.startsWith(set + " ")).toList());
        for (String name : names()) {
            lines.add(lineOf(set, stage.resolve(name)));
        }
        stale.forEach(name -> lines.add("- " + name));
        Files.move(Files.write(stage.resolve(".list"), lines), stage.resolve(LIST), StandardCopyOption.ATOMIC_MOVE);
        finishMove();
    }

    private void finishMove() throws IOException {
        if (Files.exists(stage.resolve(LIST))) {
            List<String> lines = Files.readAllLines(stage.resolve(LIST));
            for (String name : names()) {
                if (!name.equals(LIST)) {
                    Files.move(stage.resolve(name), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
                }
            }
            for (String line : lines) {
                if (line.matches("- [^/\\\\]+")) {
                    Files.deleteIfExists(folder.resolve(line.substring(2)));
                }
            }
            list.truncate(0)
                    .write(
                            StandardCharsets.UTF_8.encode(lines.stream()
                                    .filter(line -> !line.startsWith("- "))
                                    .collect(Collectors.joining("\n", "", "\n"))),
                            0);
            Files.delete(stage.resolve(LIST));
        }
        clear();
    }

    /** Deletes a stage that is not whole. */
    private void clear() throws IOException {
        if (Files.isDirectory(stage, LinkOption.NOFOLLOW_LINKS) && !Files.exists(stage.resolve(LIST))) {
            for (String name : names()) {
                Files.deleteIfExists(stage.resolve(name));
            }
            Files.delete(stage);
        }
    }

    private synchronized void abandon() {
        abandoned = true;
        // A file may be begun while the others are deleted.
        for (int tries = 0; tries < 10 && list.isOpen() && Files.exists(stage); tries++) {
            try {
                clear();
            } catch (IOException notEmpty) {
                // The next run clears what is left.
            }
        }
    }

    @Override
    public void close() throws IOException {
        try (list) {
            abandon();
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException stopping) {
            // The hook is running.
        }
    }
}
