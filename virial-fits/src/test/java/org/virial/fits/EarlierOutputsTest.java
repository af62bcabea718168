package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A set of files replaces an earlier one whole or not at all. */
class EarlierOutputsTest {

    @TempDir
    Path folder;

    private static void write(OutputFolder into, String text, String... names) {
        Stream.of(names).forEach(name -> into.write(name, out -> out.write(text.getBytes(StandardCharsets.UTF_8))));
    }

    private static int replace(OutputFolder output, String text, String... names) {
        return output.withOverwrite(true).writeTogether("set", List::of, stage -> write(stage, text, names));
    }

    private Map<String, String> contents() {
        return Stream.of(folder.toFile().listFiles())
                .filter(file -> !file.getName().equals(".virial-files"))
                .collect(Collectors.toMap(
                        File::getName,
                        file -> file.isFile()
                                ? org.assertj.core.api.Assertions.contentOf(file, StandardCharsets.UTF_8)
                                : "a folder"));
    }

    @Test
    void onlyTheSetsOwnUnchangedFilesGo() throws IOException {
        OutputFolder output = OutputFolder.of(folder);
        replace(output, "old", "kept", "stale", "edited", "input");
        output.writeTogether("other", List::of, stage -> write(stage, "other", "of another set"));
        Files.writeString(folder.resolve("edited"), "mine");

        assertThat(replace(output.withInputs(List.of(folder.resolve("input"))), "new", "kept"))
                .isEqualTo(1);

        assertThat(contents())
                .isEqualTo(Map.of("kept", "new", "edited", "mine", "input", "old", "of another set", "other"));
    }

    @Test
    void aFailedWriteChangesNothingAndBlocksNoRetry() {
        assertThatThrownBy(() -> OutputFolder.of(folder).writeTogether("set", List::of, stage -> {
                    write(stage, "half", "first");
                    stage.write("second", out -> {
                        throw new IOException("No space left on device");
                    });
                }))
                .hasMessageContaining(folder.resolve("second").toString());

        assertThat(contents()).isEmpty();
        OutputFolder.of(folder).writeTogether("set", List::of, stage -> write(stage, "whole", "first"));
        assertThat(contents()).isEqualTo(Map.of("first", "whole"));
    }

    @Test
    void ofTwoRunsAtOnceOneIsRefusedAndTheOtherIsWhole() {
        CyclicBarrier start = new CyclicBarrier(2);
        List<CompletableFuture<String>> runs = Stream.of("one", "two")
                .map(text -> CompletableFuture.supplyAsync(
                                () -> {
                                    try {
                                        start.await();
                                    } catch (InterruptedException | BrokenBarrierException e) {
                                        throw new IllegalStateException(e);
                                    }
                                    OutputFolder.of(folder)
                                            .writeTogether(
                                                    "set", List::of, stage -> write(stage, text, "a", "b", "c", text));
                                    return text;
                                },
                                task -> new Thread(task).start())
                        .exceptionally(refused -> ""))
                .toList();

        String winner = runs.stream().map(CompletableFuture::join).collect(Collectors.joining());

        assertThat(contents()).isEqualTo(Map.of("a", winner, "b", winner, "c", winner, winner, winner));
    }

    /** Writes half of a set, says so, and waits for its signal. */
    public static final class Stopped {
        public static void main(String[] arguments) {
            OutputFolder.of(Path.of(arguments[0])).withOverwrite(true).writeTogether("set", List::of, stage -> {
                write(stage, "new", "a");
                System.out.println("half");
                LockSupport.parkNanos(60_000_000_000L);
            });
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSignalLeavesTheEarlierSet(boolean kills) throws IOException, InterruptedException {
        replace(OutputFolder.of(folder), "old", "a", "b");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path")
                                + File.pathSeparator
                                + System.getProperty("jdk.module.path", ""),
                        Stopped.class.getName(),
                        folder.toString())
                .start();
        assertThat(process.getInputStream().read()).isEqualTo('h');

        (kills ? (Runnable) process::destroyForcibly : (Runnable) process::destroy).run();
        process.waitFor();

        assertThat(contents())
                .containsAllEntriesOf(Map.of("a", "old", "b", "old"))
                .hasSize(kills ? 3 : 2);
        replace(OutputFolder.of(folder), "retry", "a");
        assertThat(contents()).isEqualTo(Map.of("a", "retry"));
    }
}
