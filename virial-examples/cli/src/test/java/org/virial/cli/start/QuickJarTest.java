package org.virial.cli.start;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virial.analysis.VirialAnalysis;
import org.virial.calibration.Calibration;
import org.virial.cli.Main;
import org.virial.cli.start.samples.Lambdas;
import org.virial.fits.Study;
import org.virial.report.Report;
import picocli.CommandLine;

class QuickJarTest {
    /** Takes its own classes before its parent's. */
    private static final class Rewritten extends ClassLoader {
        final Map<String, byte[]> files = new HashMap<>();

        Rewritten(String folder, Class<?>... modules) throws Exception {
            super(QuickJarTest.class.getClassLoader());
            for (Class<?> member : modules) {
                Path place = Path.of(member.getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI());
                try (FileSystem jar = Files.isDirectory(place) ? null : FileSystems.newFileSystem(place)) {
                    Path root = jar == null ? place : jar.getPath("/");
                    (member == CommandLine.class
                                    ? QuickJar.modernise(root.resolve("picocli"))
                                    : QuickJar.rewrite(root.resolve(folder)))
                            .forEach((name, bytes) -> files.put(name.replace('/', '.'), bytes));
                }
            }
        }

        @Override
        protected URL findResource(String name) {
            return getParent().getResource(name);
        }

        @Override
        protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            byte[] bytes = files.get(name);
            Class<?> known = bytes == null ? super.loadClass(name, resolve) : findLoadedClass(name);
            return known != null ? known : defineClass(name, bytes, 0, bytes.length);
        }
    }

    private static Rewritten command() throws Exception {
        return new Rewritten(
                "org/virial",
                VirialAnalysis.class,
                Study.class,
                Report.class,
                Calibration.class,
                Main.class,
                CommandLine.class);
    }

    @Test
    void eachKindOfLambdaGivesWhatItsSourceSays() throws Exception {
        Class<?> samples =
                new Rewritten("org/virial/cli/start/samples", Lambdas.class).loadClass(Lambdas.class.getName());

        assertThat(((Supplier<?>) samples.getConstructor().newInstance()).get())
                .isEqualTo(Map.ofEntries(
                        entry("captures", 4_999_999_998.5),
                        entry("this", "own"),
                        entry("default method", "from greeter"),
                        entry("nested", 42L),
                        entry("constructor", -7L),
                        entry("array", 4),
                        entry("unbound", 'b'),
                        entry("interface", false),
                        entry("result dropped", List.of("added")),
                        entry("int to double", 3.0),
                        entry("int result to double", 3.0),
                        entry("Float to double", 2.5),
                        entry("Character to int", 98),
                        entry("generic result", -9L),
                        entry("two longs", 4_999_999_999L),
                        entry("boxes", 5.0),
                        entry("varargs", "<x>"),
                        entry("serializable", "serialtrue"),
                        entry("one object", true),
                        entry("written out", true)));
    }

    @Test
    void javaVerifiesEveryClassOfTheCommand() throws Exception {
        Rewritten command = command();

        assertThat(command.files).containsKey(CommandLine.class.getName());
        assertThat(command.files.keySet())
                .filteredOn(name -> name.contains("$$Lambda"))
                .hasSizeGreaterThan(1000);
        for (String name : command.files.keySet()) {
            assertThat(Class.forName(name, true, command).getClassLoader()).isSameAs(command);
        }
    }

    @Test
    void theRewrittenCommandPrintsTheSameDigits(@TempDir Path folder) throws Exception {
        Class<?> rewritten = command().loadClass(Main.class.getName());
        printed(Main.class, "demo", "--out", folder.toString());

        for (String method : List.of("abel", "nonlocal", "edge", "minimum", "clip")) {
            String[] survey = {
                "survey",
                "--column",
                folder + "/column.fits",
                "--velocity",
                folder + "/velocity.fits",
                "--dispersion",
                folder + "/dispersion.fits",
                "--temperature=10K",
                "--tracer=NH3",
                "--distance=140pc",
                "--beam=12arcsec",
                "--min-value=2e22",
                "--min-delta=1e21",
                "--min-pixels=18",
                "--column-error=1e20",
                "--draws=20",
                "--format=ecsv",
                "--method",
                method
            };
            assertThat(printed(rewritten, survey))
                    .contains("alpha_2d_noise_low")
                    .isEqualTo(printed(Main.class, survey));
        }
    }

    private static String printed(Class<?> main, String... arguments) throws Exception {
        StringWriter text = new StringWriter();
        PrintWriter out = new PrintWriter(text);
        Object status = main.getMethod("run", PrintWriter.class, PrintWriter.class, String[].class)
                .invoke(null, out, out, arguments);
        assertThat(status).as(text.toString()).isEqualTo(0);
        return text.toString();
    }
}
