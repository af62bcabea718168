package org.virial.fits.image;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;
import java.util.zip.GZIPInputStream;
import nom.tam.util.ByteBufferInputStream;
import org.jspecify.annotations.Nullable;
import org.virial.support.Parallel;

/** The bytes of a file, unpacked if it is gzipped. It holds nothing open between reads. */
final class ByteSource {
    private static final int BUFFER = 1 << 16;
    private static final int SAMPLED_BLOCKS = 512;

    /** Reads at any position. Going backward in a gzipped file starts it again. */
    abstract static class Reader implements Closeable {
        private byte[] buffer = new byte[0];

        abstract void read(long position, byte[] target, int length) throws IOException;

        /** Work space of at least this size, which the next call may return again. */
        byte[] buffer(int bytes) {
            buffer = buffer.length >= bytes ? buffer : new byte[bytes];
            return buffer;
        }

        byte[] read(long position, int length) throws IOException {
            byte[] bytes = new byte[length];
            read(position, bytes, length);
            return bytes;
        }
    }

    private final Path path;
    private final @Nullable ByteBuffer inMemory;
    private final Optional<FileTime> modified;
    final boolean gzipped;
    final long length;

    ByteSource(Path path, Optional<ByteBuffer> given) throws IOException {
        this.path = path;
        // Only the default file system is sure to seek quickly. A zip, for one, would unpack its entry for each read.
        boolean worthHolding = given.isEmpty()
                && !isLocal(path)
                && Files.size(path) < Runtime.getRuntime().maxMemory() / 16;
        inMemory = worthHolding ? ByteBuffer.wrap(Files.readAllBytes(path)) : given.orElse(null);
        modified = inMemory == null ? Optional.of(Files.getLastModifiedTime(path)) : Optional.empty();
        try (InputStream in = stored()) {
            gzipped = in.read() == 0x1f && in.read() == 0x8b;
        }
        length = gzipped ? unpackedLength() : storedLength();
    }

    private static boolean isLocal(Path path) {
        return path.getFileSystem().equals(FileSystems.getDefault());
    }

    private InputStream stored() throws IOException {
        return inMemory != null ? new ByteBufferInputStream(inMemory.duplicate()) : Files.newInputStream(path);
    }

    private long storedLength() throws IOException {
        return inMemory != null ? inMemory.limit() : Files.size(path);
    }

    /** Reading to the end also verifies the checksum. */
    private long unpackedLength() throws IOException {
        try (InputStream in = unpacked()) {
            byte[] buffer = new byte[BUFFER];
            long total = 0;
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                Parallel.checkInterrupt();
                total += count;
            }
            return total;
        }
    }

    private InputStream unpacked() throws IOException {
        InputStream file = stored();
        try {
            return gzipped ? new GZIPInputStream(file, BUFFER) : file;
        } catch (IOException e) {
            file.close();
            throw e;
        }
    }

    /** The length and two checksums of the stored bytes. Those of a file of over 32 MiB are sampled evenly. */
    String fingerprint() throws IOException {
        long size = storedLength();
        long gap = Math.max(0, size / SAMPLED_BLOCKS - BUFFER);
        Checksum first = new CRC32();
        Checksum second = new CRC32C();
        try (InputStream in = stored()) {
            byte[] block = new byte[BUFFER];
            for (long position = 0; position < size; position += BUFFER + gap) {
                int count = in.readNBytes(block, 0, BUFFER);
                first.update(block, 0, count);
                second.update(block, 0, count);
                in.skipNBytes(Math.min(gap, size - position - count));
            }
        }
        return size + ":" + first.getValue() + ":" + second.getValue();
    }

    Reader open() throws IOException {
        if (modified.isPresent() && !Files.getLastModifiedTime(path).equals(modified.get())) {
            throw new IOException("it has changed since it was opened");
        }
        return gzipped || (inMemory == null && !isLocal(path))
                ? new Streaming()
                : inMemory != null ? new Copying(inMemory) : new Seeking();
    }

    private static final class Copying extends Reader {
        private final ByteBuffer bytes;

        Copying(ByteBuffer bytes) {
            this.bytes = bytes;
        }

        @Override
        void read(long position, byte[] target, int count) throws IOException {
            if (position + count > bytes.limit()) {
                throw new EOFException();
            }
            bytes.get((int) position, target, 0, count);
        }

        @Override
        public void close() {}
    }

    private final class Seeking extends Reader {
        private final RandomAccessFile file = new RandomAccessFile(path.toFile(), "r");

        Seeking() throws IOException {}

        @Override
        public void read(long position, byte[] target, int count) throws IOException {
            file.seek(position);
            file.readFully(target, 0, count);
        }

        @Override
        public void close() throws IOException {
            file.close();
        }
    }

    private final class Streaming extends Reader {
        private InputStream in = new BufferedInputStream(unpacked(), BUFFER);
        private long reached;

        Streaming() throws IOException {}

        @Override
        public void read(long position, byte[] target, int count) throws IOException {
            if (position < reached) {
                in.close();
                in = new BufferedInputStream(unpacked(), BUFFER);
                reached = 0;
            }
            in.skipNBytes(position - reached);
            if (in.readNBytes(target, 0, count) < count) {
                throw new EOFException();
            }
            reached = position + count;
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
