package org.virial.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One run of the command, or of another program. */
record Run(int status, String out, String err) {
    static final String MAPS =
            "--column @column.fits --velocity @velocity.fits --dispersion @dispersion.fits --temperature @temperature.fits --tracer NH3 --distance 140pc";

    /** Splits a line at its spaces, and puts the folder in place of each @. A later option replaces an earlier. */
    static String[] words(Path folder, String line) {
        Map<String, List<String>> options = new LinkedHashMap<>();
        for (String option : line.split(" (?=--)", -1)) {
            List<String> parts = Arrays.stream(option.split(" ", -1))
                    .map(word -> word.replace("@", folder + "/"))
                    .toList();
            options.put(parts.get(0), parts);
        }
        return options.values().stream().flatMap(List::stream).toArray(String[]::new);
    }

    static Run of(Path folder, String line) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(new PrintWriter(out), new PrintWriter(err), words(folder, line));
        return new Run(status, out.toString(), err.toString());
    }

    /** A new Java with this one's class path, working in the folder. */
    static Run java(Path folder, String input, String... arguments) throws IOException, InterruptedException {
        return process(
                folder,
                input,
                Stream.concat(javaCommand().stream(), Arrays.stream(arguments)).toArray(String[]::new));
    }

    /** These runs end before the optimising compiler and a concurrent collector have repaid their time. */
    static List<String> javaCommand() {
        return List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"));
    }

    static Run process(Path folder, String input, String... command) throws IOException, InterruptedException {
        Path in = Files.writeString(Files.createTempFile(folder, "in", ".txt"), input);
        Path out = Files.createTempFile(folder, "out", ".txt");
        Path err = Files.createTempFile(folder, "err", ".txt");
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectInput(in.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        return new Run(process.waitFor(), Files.readString(out), Files.readString(err));
    }

    static boolean succeeds(Path folder, String... command) throws InterruptedException {
        try {
            return process(folder, "", command).status() == 0;
        } catch (IOException missing) {
            return false;
        }
    }

    /** Skips the test unless a program on the path runs. */
    static void assumeInstalled(Path folder, String... command) throws InterruptedException {
        assumeTrue(succeeds(folder, command), "Skipped: needs " + String.join(" ", command));
    }

    /** The Python that {@code -Dvirial.python} names. Without one that can run a line, the test is skipped. */
    static String python(Path folder, String line) throws InterruptedException {
        String python = System.getProperty("virial.python", "");
        assumeTrue(!python.isEmpty(), "Skipped: set -Dvirial.python to a Python with astropy.");
        assumeInstalled(folder, python, "-c", line);
        return python;
    }

    Run succeeded() {
        assertThat(status).as(out + err).isZero();
        return this;
    }

    JsonNode json() throws IOException {
        return new ObjectMapper().readTree(succeeded().out);
    }

    /** @param named the option that is the remedy, and the input or value at fault */
    void refused(String... named) {
        assertThat(status).isEqualTo(2);
        assertThat(out).isEmpty();
        assertThat(err).contains(named).doesNotContain("\tat ", "Exception");
    }

    /** A file of the reference data. Without that, the test is skipped. */
    static Path data(String name) {
        String folder = System.getProperty("virial.data", "");
        assumeTrue(!folder.isEmpty(), "Skipped: set -Dvirial.data to the folder of reference data.");
        return Path.of(folder, name);
    }
}
