package org.virial.fits.image;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.zip.GZIPInputStream;
import org.virial.internal.Parallel;

/** The bytes of a file, unpacked if it is gzipped. It holds nothing open between reads. */
final class ByteSource {
    private static final int BUFFER = 1 << 16;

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
    private final FileTime modified;
    final boolean gzipped;
    final long length;

    ByteSource(Path path) throws IOException {
        this.path = path;
        modified = Files.getLastModifiedTime(path);
        try (InputStream in = Files.newInputStream(path)) {
            gzipped = in.read() == 0x1f && in.read() == 0x8b;
        }
        length = gzipped ? unpackedLength() : Files.size(path);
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
        InputStream file = Files.newInputStream(path);
        try {
            return new GZIPInputStream(file, BUFFER);
        } catch (IOException e) {
            file.close();
            throw e;
        }
    }

    Reader open() throws IOException {
        if (!Files.getLastModifiedTime(path).equals(modified)) {
            throw new IOException("it has changed since it was opened");
        }
        return gzipped ? new Unpacking() : new Seeking();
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

    private final class Unpacking extends Reader {
        private InputStream in = new BufferedInputStream(unpacked(), BUFFER);
        private long reached;

        Unpacking() throws IOException {}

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
