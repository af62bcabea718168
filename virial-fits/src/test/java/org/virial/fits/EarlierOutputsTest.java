package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virial.fits.Refusal.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EarlierOutputsTest {
    @TempDir
    Path folder;

    @Test
    void onlyAnEarlierOutputIsRemovedAndOnlyWhenAllowed() throws IOException {
        Path input = Files.writeString(folder.resolve("input.fits"), "input");
        Path earlier = Files.writeString(folder.resolve("earlier.csv"), "earlier");
        Path inner = Files.createDirectory(folder.resolve("inner"));
        OutputFolder careful = OutputFolder.of(folder).withInputs(List.of(input));
        OutputFolder replacing = careful.withOverwrite(true);

        assertThat(careful.remove("earlier.csv")).isFalse();
        assertThat(earlier).exists();
        assertThat(replacing.remove("input.fits")).isFalse();
        assertThat(replacing.remove("inner")).isFalse();
        assertThat(replacing.remove("earlier.csv")).isTrue();
        assertThat(earlier).doesNotExist();
        assertThat(input).hasContent("input");
        assertThat(inner).isDirectory();
        assertRefused(() -> replacing.check(List.of("inner"))).names("inner");
        assertThat(replacing.toString()).endsWith("replacing earlier outputs");
        assertThat(careful.toString()).endsWith(folder.toString());
    }
}
