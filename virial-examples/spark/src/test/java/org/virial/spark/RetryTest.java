package org.virial.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.security.AccessControlException;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.fits.FitsWriter;
import org.virial.fits.OutputFolder;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** A failure that may pass fails the task, so that Spark runs it again. One that will not becomes the field's row at once. */
class RetryTest {
    @TempDir
    Path folder;

    /** The local files under another scheme, in which a file's name chooses how it fails. */
    public static class FailingFileSystem extends RawLocalFileSystem {
        @Override
        public URI getUri() {
            return URI.create("failing:///");
        }

        @Override
        public FSDataInputStream open(org.apache.hadoop.fs.Path file, int bufferSize) throws IOException {
            return switch (file.getName()) {
                case "broken.fits" -> throw new EOFException("the connection was closed");
                case "reset.fits" -> throw new IOException("the connection was reset");
                case "forbidden.fits" -> throw new AccessControlException("not for this user");
                case "denied.fits" -> throw new AccessDeniedException("denied.fits");
                case "wrapped.fits" -> throw new IOException(new AccessControlException("not for this user"));
                case "missing.fits" -> throw new FileNotFoundException("missing.fits");
                default -> super.open(file, bufferSize);
            };
        }
    }

    private FieldResult survey(String column, boolean mayRetry) {
        Configuration hadoop = new Configuration();
        hadoop.set("fs.failing.impl", FailingFileSystem.class.getName());
        Map<String, String> options = Map.of(
                "--column", "failing://" + folder.resolve(column),
                "--velocity", "5km/s",
                "--dispersion", "0.2km/s",
                "--temperature", "10K",
                "--tracer", "NH3",
                "--distance", "140pc");
        return FieldResult.of(new FieldJob("north", options, ""), hadoop, mayRetry);
    }

    @ParameterizedTest
    @ValueSource(strings = {"broken.fits", "reset.fits"})
    void aLostConnectionIsTriedAgainUntilTheLastAttempt(String file) {
        assertThatThrownBy(() -> survey(file, true)).hasRootCauseInstanceOf(IOException.class);
        assertThat(survey(file, false).error()).get().asString().contains(file);
    }

    @ParameterizedTest
    @ValueSource(strings = {"forbidden.fits", "denied.fits", "wrapped.fits", "missing.fits"})
    void aForbiddenOrMissingFileIsNot(String file) {
        assertThat(survey(file, true).error()).get().asString().contains(file);
    }

    @ParameterizedTest
    @ValueSource(ints = {1000, 5000})
    void norIsAFileThatArrivesWholeButIsTruncated(int bytes) throws IOException {
        Grid grid = Grid.of(90, 70, Length.parsecs(0.01));
        Path file = OutputFolder.of(folder)
                .write(
                        "cut.fits",
                        FitsWriter.of(grid, Length.parsecs(140), 70, 25)
                                .map(Map2D.constant(grid, Unit.H2_PER_CM2, 1e22)));
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), bytes));
        assertThat(survey("cut.fits", true).error()).get().asString().contains("cut.fits");
    }
}
