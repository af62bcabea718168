package org.virial.report;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Other people's programs, which some tests need. */
final class Programs {
    private Programs() {}

    static File find(String... names) {
        Optional<Path> found = Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getenv("PATH"))
                .flatMap(place -> Stream.of(names).map(name -> Path.of(place, name)))
                .filter(Files::isExecutable)
                .findFirst();
        if (found.isEmpty()) {
            System.out.println("A test is skipped: it needs " + names[0] + " on the path.");
        }
        assumeTrue(found.isPresent(), "Skipped: needs " + names[0]);
        return found.get().toFile();
    }
}
