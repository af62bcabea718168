package org.virial.fits.image;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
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
            throw e.getMessage().startsWith(label) ? e : e.within(label + " cannot be used. ");
        } catch (AccessDeniedException e) {
            throw unreadable(new VirialException(label + " may not be read. Check its permissions.", e));
        } catch (java.nio.file.ClosedFileSystemException e) {
            throw unreadable(new VirialException(
                    label + " lies in a file system that has been closed. Keep it open while the field is in use.", e));
        } catch (EOFException e) {
            throw unreadable(new VirialException(label + " is truncated. Download or write it again.", e));
        } catch (IOException e) {
            Parallel.checkInterrupt();
            throw unreadable(new VirialException(
                    label + " cannot be read: " + e.getMessage() + ". Download or write it again.", e));
        }
    }

    /** A refusal, marked as that of a file that cannot be read. */
    public static VirialException unreadable(VirialException refusal) {
        return refusal.as(VirialException.Kind.UNREADABLE_FILE);
    }
}
