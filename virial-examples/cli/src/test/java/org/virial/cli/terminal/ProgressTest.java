package org.virial.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ProgressTest {
    private final StringWriter screen = new StringWriter();

    @AfterEach
    void forgetTheTerminal() {
        System.clearProperty("virial.terminal");
        System.clearProperty("virial.columns");
    }

    private Progress start(boolean terminal, Duration quiet) {
        System.setProperty("virial.terminal", String.valueOf(terminal));
        return Progress.onTerminal(new PrintWriter(screen), quiet);
    }

    private void await(String text) throws InterruptedException {
        while (!screen.toString().contains(text)) {
            Thread.sleep(5);
        }
    }

    @Test
    @Timeout(60)
    void aLongJobShowsEachStageOnOneLineAndWipesIt() throws InterruptedException {
        try (Progress progress = start(true, Duration.ZERO)) {
            progress.begin("Reading");
            await("\rReading... ");
            progress.update("Errors", 0, 200);
            progress.update("Errors", 50, 200);
            await("50/200");
        }
        assertThat(screen.toString()).contains("25%").doesNotContain("\n").endsWith(" ".repeat(78) + "\r");
    }

    @Test
    void aShortJobAndALogShowNothing() {
        for (boolean terminal : new boolean[] {true, false}) {
            try (Progress progress = start(terminal, terminal ? Duration.ofHours(1) : Duration.ZERO)) {
                progress.update("Errors", 50, 200);
            }
        }
        assertThat(screen.toString()).isEmpty();
    }

    @Test
    @Timeout(60)
    void theLineFitsANarrowTerminal() throws InterruptedException {
        System.setProperty("virial.columns", "30");
        try (Progress progress = start(true, Duration.ZERO)) {
            progress.update("Errors", 50, 200);
            await("25%");
        }
        assertThat(screen.toString().split("\r", -1)).allMatch(line -> line.length() < 30);
    }
}
