package org.virial.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import org.virial.cli.terminal.Subcommand;
import org.virial.diagnostic.VirialException;
import picocli.CommandLine.Command;

@Command(description = "Opens JShell with the library, a demo field, and helpers to plot and to save.")
final class ShellCommand extends Subcommand {
    @Override
    public Integer call() throws IOException, InterruptedException {
        Path tools = Path.of(System.getProperty("java.home"), "bin");
        if (!Files.exists(tools.resolve("jshell")) && !Files.exists(tools.resolve("jshell.exe"))) {
            throw new VirialException(
                    "This Java has no jshell in " + tools + ". Install a full JDK, or set JAVA_HOME to one.");
        }
        Path script = Files.createTempFile("virial", ".jsh");
        try (InputStream startup = Objects.requireNonNull(ShellCommand.class.getResourceAsStream("startup.jsh"))) {
            Files.copy(startup, script, StandardCopyOption.REPLACE_EXISTING);
            return new ProcessBuilder(
                            tools.resolve("jshell").toString(),
                            "--class-path",
                            System.getProperty("java.class.path"),
                            "-R-Djava.awt.headless=true",
                            "--startup",
                            "DEFAULT",
                            "--startup",
                            script.toString())
                    .inheritIO()
                    .start()
                    .waitFor();
        } finally {
            Files.deleteIfExists(script);
        }
    }
}
