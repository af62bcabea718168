package org.virial.cli.option;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mozilla.universalchardet.ReaderFactory;
import org.virial.diagnostic.VirialException;

/** Puts the options of a file in place of {@code --options FILE}, so that a field's maps are typed once in any shell. */
public final class OptionsFile {
    public static final String OPTION = "--options";

    private static final int MOST_BYTES = 16 << 20;
    private static final Pattern WORD = Pattern.compile("#.*|(?:\"[^\"]*\"|'[^']*'|\\\\ (?=[^\\s#-])|\\S)++");

    private OptionsFile() {}

    /** The files of options that a command line names. */
    public static List<Path> namedIn(String[] arguments) {
        return IntStream.range(0, arguments.length)
                .mapToObj(i -> arguments[i].startsWith(OPTION + "=")
                        ? arguments[i].substring(OPTION.length() + 1)
                        : i > 0 && arguments[i - 1].equals(OPTION) ? arguments[i] : "")
                .filter(name -> !name.isEmpty())
                .map(Path::of)
                .toList();
    }

    /** An option that is also on the command line is taken from there. */
    public static String[] expand(String[] arguments) {
        Set<String> typed =
                Arrays.stream(arguments).map(word -> word.split("=", 2)[0]).collect(Collectors.toSet());
        List<String> all = new ArrayList<>();
        for (Iterator<String> words = List.of(arguments).iterator(); words.hasNext(); ) {
            String word = words.next();
            if (word.startsWith(OPTION + "=") || (word.equals(OPTION) && words.hasNext())) {
                all.addAll(
                        read(Path.of(word.equals(OPTION) ? words.next() : word.substring(OPTION.length() + 1)), typed));
            } else {
                all.add(word);
            }
        }
        return all.toArray(String[]::new);
    }

    private static List<String> read(Path file, Set<String> typed) {
        List<String> kept = new ArrayList<>();
        String option = "";
        for (String line : textOf(file)
                .replaceAll("\\h", " ")
                .replaceAll("[“”]", "\"")
                .replaceAll("[‘’]", "'")
                .replaceAll("(?<!\\S)[–—](?=[a-z])", "--")
                .lines()
                .toList()) {
            for (String word : WORD.matcher(line)
                    .results()
                    .map(found -> found.group())
                    .filter(text -> !text.matches("#.*|\\\\"))
                    .toList()) {
                option = word.startsWith("--") ? word.split("=", 2)[0] : option;
                if (option.isEmpty() || option.equals(OPTION)) {
                    throw new VirialException("The options file " + file + " holds '" + word
                            + "'. Give options such as --tracer NH3, with no command and no further file of options.");
                }
                if (!typed.contains(option)) {
                    kept.add(word.replaceAll("\"([^\"]*)\"|'([^']*)'", "$1$2").replace("\\ ", " "));
                }
            }
        }
        return kept;
    }

    private static String textOf(Path file) {
        String subject = "The options file " + file + " cannot be used. ";
        if (!Files.isRegularFile(file)) {
            throw new VirialException(subject + "There is no such file. Check the path.");
        }
        try {
            if (Files.size(file) > MOST_BYTES) {
                throw new VirialException(subject + "It is larger than 16 MiB. Check the path.");
            }
            try (BufferedReader text =
                    ReaderFactory.createBufferedReader(Files.readAllBytes(file), StandardCharsets.UTF_8)) {
                return text.lines().collect(Collectors.joining("\n"));
            }
        } catch (IOException e) {
            throw new VirialException(subject + "It cannot be read. Check its permissions.", e);
        }
    }
}
