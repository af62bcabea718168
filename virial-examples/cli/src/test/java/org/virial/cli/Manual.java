package org.virial.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The README and the manual of one version.
 *
 * @param pages the text of each page, by its path in the repository
 */
record Manual(Map<String, String> pages) {
    static final Path ROOT = Path.of(System.getProperty("virial.root"));

    /** This page shows the library's inside, which is no promise. */
    private static final String FOR_DEVELOPERS = "docs/architecture.md";

    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w*)\n(.*?)^```");

    /** One fenced block of a page. */
    record Block(String page, String language, String text) {}

    static Manual current() throws IOException {
        Map<String, String> pages = new TreeMap<>(Map.of("README.md", Files.readString(ROOT.resolve("README.md"))));
        try (Stream<Path> files = Files.list(ROOT.resolve("docs"))) {
            for (Path page :
                    files.filter(file -> file.toString().endsWith(".md")).toList()) {
                pages.put("docs/" + page.getFileName(), Files.readString(page));
            }
        }
        return new Manual(pages);
    }

    /** Without git or that commit the test is skipped, unless {@code -Dvirial.needsHistory} is given. */
    static Manual at(String commit, Path scratch) throws IOException, InterruptedException {
        String[] listing = {"git", "-C", ROOT.toString(), "ls-tree", "--name-only", commit, "README.md", "docs/"};
        assumeTrue(
                Boolean.getBoolean("virial.needsHistory") || Run.succeeds(scratch, listing),
                "Skipped: needs git and the commit " + commit);
        Map<String, String> pages = new TreeMap<>();
        for (String page : Run.process(scratch, "", listing)
                .succeeded()
                .out()
                .lines()
                .filter(name -> name.endsWith(".md"))
                .toList()) {
            pages.put(
                    page,
                    Run.process(scratch, "", "git", "-C", ROOT.toString(), "show", commit + ":" + page)
                            .succeeded()
                            .out());
        }
        assertThat(pages).containsKeys("README.md", "docs/library.md");
        return new Manual(pages);
    }

    List<Block> blocks() {
        return pages.entrySet().stream()
                .filter(page -> !page.getKey().equals(FOR_DEVELOPERS))
                .flatMap(page -> BLOCK.matcher(page.getValue())
                        .results()
                        .map(found -> new Block(page.getKey(), found.group(1), found.group(2))))
                .toList();
    }

    List<Block> blocks(String page, String language) {
        return blocks().stream()
                .filter(block -> block.page().equals(page) && block.language().equals(language))
                .toList();
    }

    /** The first block of a page that holds some words. */
    Block block(String page, String language, String words) {
        return blocks(page, language).stream()
                .filter(block -> block.text().contains(words))
                .findFirst()
                .orElseThrow(() -> new AssertionError(page + " has no " + language + " block with '" + words + "'."));
    }

    /** The files that the reader is told to save, by name. Each is a block that opens with its name as a comment. */
    Map<String, String> savedFiles() {
        Map<String, String> files = new TreeMap<>();
        for (Block block : blocks()) {
            String first = block.text().lines().findFirst().orElse("");
            if (first.matches("# \\S+\\.txt")) {
                files.put(first.substring(2), block.text());
            }
        }
        return files;
    }
}
