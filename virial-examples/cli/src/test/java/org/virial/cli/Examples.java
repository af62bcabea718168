package org.virial.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virial.cli.Manual.Block;

/** Runs the blocks of a manual as they are printed, each in a folder of its own with the files that a reader would have. */
final class Examples {
    static final Set<String> LANGUAGES = Set.of("java", "jshell", "python", "sh", "csv");

    /** The packages that lines of Java may use without an import. */
    static final List<String> PACKAGES = List.of(
            "analysis",
            "decompose",
            "diagnostic",
            "estimator",
            "fits",
            "line",
            "map",
            "report",
            "segment",
            "uncertainty",
            "unit",
            "volume");

    /** Names that stand for the reader's own files. A command with one of them can be parsed, but not run. */
    private static final Pattern PLACEHOLDER = Pattern.compile("\\b(N\\.fits|12co\\.fits|field\\.txt|fields\\.csv)\\b");

    /** The names of the real clouds' files, and the folders of the reference data that hold them. */
    private static final Pattern REAL_CLOUD = Pattern.compile("(?i)(l1448|l1551|l1688|ammonia_)\\w*\\.(fits|txt)");

    private static final List<String> REAL_FOLDERS = List.of("L1448", "L1551", "L1688", "lines");

    /** What a block printed, and the folder in which it left its files. */
    record Outcome(Run run, Path folder) {}

    private record Example(String language, String text, Map<String, String> savedFiles) {}

    /** Most blocks are the same in every version of the manual, and need to run only once. */
    private final Map<Example, Outcome> outcomes = new HashMap<>();

    private final Path scratch;
    private final Path demo;

    Examples(Path scratch) {
        this.scratch = scratch;
        demo = scratch.resolve("demo-output");
        Run.of(scratch, "demo --out @demo-output").succeeded();
    }

    /** The folder of the demonstration's files. */
    Path demo() {
        return demo;
    }

    /** Fails if a name or an option of the block is gone. It skips the test if the block needs data or a Python that is not here. */
    void check(Manual manual, Block block) throws IOException, InterruptedException {
        if (block.language().equals("csv")) {
            checkManifest(block.text());
            return;
        }
        if (block.language().equals("sh")) {
            parseCommands(block.text());
        }
        if (!block.language().equals("sh") || !PLACEHOLDER.matcher(block.text()).find()) {
            run(manual, block);
        }
    }

    Outcome run(Manual manual, Block block) throws IOException, InterruptedException {
        Example example = new Example(block.language(), block.text(), manual.savedFiles());
        if (!outcomes.containsKey(example)) {
            Path folder = folderFor(example);
            Run run = switch (example.language()) {
                case "java" -> java(folder, example.text());
                case "jshell" -> jshell(folder, example.text());
                case "python" -> python(folder, example.text());
                case "sh" ->
                    shell(
                            folder,
                            example.text(),
                            "exec "
                                    + Run.javaCommand().stream()
                                            .map(word -> "'" + word + "'")
                                            .collect(Collectors.joining(" "))
                                    + " org.virial.cli.Main \"$@\"");
                default -> throw new IllegalArgumentException(example.language());
            };
            outcomes.put(example, new Outcome(run.succeeded(), folder));
        }
        return outcomes.get(example);
    }

    private Path folderFor(Example example) throws IOException {
        Path folder = Files.createTempDirectory(scratch, "example");
        if (!example.text().contains("virial demo")) {
            copyMaps(demo, Files.createDirectory(folder.resolve("demo-output")));
        }
        if (REAL_CLOUD.matcher(example.text()).find()) {
            for (String name : REAL_FOLDERS) {
                copyMaps(Run.data(name), folder);
            }
        }
        for (Map.Entry<String, String> file : example.savedFiles().entrySet()) {
            Files.writeString(folder.resolve(file.getKey()), file.getValue());
        }
        return folder;
    }

    private static void copyMaps(Path from, Path to) throws IOException {
        try (Stream<Path> files = Files.list(from)) {
            for (Path file :
                    files.filter(each -> each.toString().endsWith(".fits")).toList()) {
                Files.copy(file, to.resolve(file.getFileName()));
            }
        }
    }

    /** A block is a whole program, or else the body of one. */
    private static Run java(Path folder, String text) throws IOException, InterruptedException {
        String imports = PACKAGES.stream()
                .map(name -> "import org.virial." + name + ".*;\n")
                .collect(Collectors.joining());
        Files.writeString(
                folder.resolve("Program.java"),
                text.contains("static void main(")
                        ? text
                        : "import java.nio.file.*;\n" + imports
                                + "class Program { public static void main(String[] arguments) throws Exception {\n"
                                + text + "}}");
        return Run.java(folder, "", "-Dfile.encoding=UTF-8", "Program.java");
    }

    /** JShell goes on after an error, and exits with 0. */
    private static Run jshell(Path folder, String lines) throws IOException, InterruptedException {
        Run shell = Run.java(
                folder,
                lines + "System.out.println(\"reached \" + \"the end\")\n/exit\n",
                "org.virial.cli.Main",
                "shell");
        assertThat(shell.out() + shell.err()).contains("reached the end").doesNotContain("Error:", "Exception");
        return shell;
    }

    private static Run python(Path folder, String script) throws IOException, InterruptedException {
        String python = Run.python(folder, script.contains("import jpype") ? "import jpype, numpy" : "import astropy");
        Run command = Run.of(
                folder.resolve("demo-output"),
                "analyze " + Run.MAPS + " --mask @mask.fits --format json --figures none --out @../table");
        Files.writeString(folder.resolve("results.json"), command.succeeded().out());
        // The one jar is built after the tests, so one that points to its parts stands in.
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
        manifest.getMainAttributes()
                .putValue(
                        "Class-Path",
                        Pattern.compile(File.pathSeparator)
                                .splitAsStream(System.getProperty("java.class.path"))
                                .map(part -> Path.of(part).toUri().toString())
                                .collect(Collectors.joining(" ")));
        new JarOutputStream(Files.newOutputStream(folder.resolve("virial.jar")), manifest).close();
        return Run.process(folder, script, python, "-");
    }

    /** Runs a script in which {@code virial}, on the path and in the folder, does what a line of sh says. */
    private static Run shell(Path folder, String script, String virial) throws IOException, InterruptedException {
        Run.assumeInstalled(folder, "sh", "-c", ":");
        Path launcher = Files.writeString(folder.resolve("virial"), "#!/bin/sh\n" + virial + "\n");
        assertThat(launcher.toFile().setExecutable(true)).isTrue();
        return Run.process(folder, "", "sh", "-ec", "PATH=$PWD:$PATH\n" + script);
    }

    /** The shell expands a script's loops and quotes, and picocli then reads each command without running it. */
    private void parseCommands(String script) throws IOException, InterruptedException {
        if (!Pattern.compile("\\bvirial ").matcher(script).find()) {
            return;
        }
        Path folder = Files.createTempDirectory(scratch, "parsed");
        Files.createDirectory(folder.resolve("demo-output"));
        List<String> commands = shell(folder, script, "printf '%s\\t' \"$@\"; echo")
                .succeeded()
                .out()
                .lines()
                .toList();
        assertThat(commands).isNotEmpty();
        for (String command : commands) {
            String[] words = command.strip().split("\t", -1);
            Main.parserFor(words).parseArgs(words);
        }
    }

    /** A manifest's headings are options. The other tables of the manual list clouds, and name no column map. */
    private static void checkManifest(String table) {
        List<String> options = Arrays.stream(
                        table.lines().findFirst().orElseThrow().split(",", -1))
                .filter(heading -> !heading.equals("name"))
                .map(heading -> "--" + heading.replace('_', '-'))
                .toList();
        if (options.contains("--column")) {
            assertThat(EmbeddedSurvey.options()).containsAll(options);
        }
    }
}
