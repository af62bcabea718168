package org.virial.fits.file;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.virial.diagnostic.VirialException;
import org.virial.support.Parallel;

/** Turns whatever goes wrong with an input file into one refusal that names it. */
public final class FileErrors {
    private FileErrors() {}

    @FunctionalInterface
    public interface Step<T> {
        T run() throws IOException;
    }

    public static void requireFile(Path file) {
        if (!Files.exists(file)) {
            throw unreadable(new VirialException("There is no such file. Check the path."));
        }
        if (!Files.isRegularFile(file)) {
            throw unreadable(new VirialException("It is a folder or a pipe, not a file. Give the file itself."));
        }
    }

    public static <T> T naming(String label, Step<T> step) {
        try {
            return step.run();
        } catch (VirialException e) {
            throw isNamed(e, label) ? e : named(label, e.within(label + " cannot be used. "));
        } catch (AccessDeniedException e) {
            throw unreadable(label, " may not be read. Check its permissions.", e);
        } catch (java.nio.file.ClosedFileSystemException e) {
            throw unreadable(
                    label, " lies in a file system that has been closed. Keep it open while the field is in use.", e);
        } catch (EOFException e) {
            throw unreadable(label, " is truncated. Download or write it again.", e);
        } catch (IOException e) {
            Parallel.checkInterrupt();
            throw unreadable(label, " cannot be read: " + e.getMessage() + ". Download or write it again.", e);
        }
    }

    /** A refusal, marked as that of a file that cannot be read. */
    public static VirialException unreadable(VirialException refusal) {
        return refusal.as(VirialException.Kind.UNREADABLE_FILE);
    }

    private static VirialException unreadable(String label, String problem, Exception cause) {
        return named(label, unreadable(new VirialException(label + problem, cause)));
    }

    /** Marks a refusal whose message names the file of a label, so that an outer step does not name it again. */
    public static VirialException named(String label, VirialException refusal) {
        refusal.addSuppressed(new NamedFile(label));
        return refusal;
    }

    private static boolean isNamed(VirialException refusal, String label) {
        return Stream.of(refusal.getSuppressed())
                .anyMatch(mark -> mark instanceof NamedFile file && file.label.equals(label));
    }

    private static final class NamedFile extends Exception {
        private static final long serialVersionUID = 1L;

        private final String label;

        NamedFile(String label) {
            super(label, null, false, false);
            this.label = label;
        }
    }
}
