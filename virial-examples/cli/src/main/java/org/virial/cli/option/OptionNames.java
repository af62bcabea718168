package org.virial.cli.option;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.virial.diagnostic.Message;
import org.virial.diagnostic.Remedy;

/** Puts the command's options in place of the methods that the library's messages name. */
public final class OptionNames {
    private static final Pattern UNIT = Pattern.compile("FitsField\\.Builder\\.unit\\((\\w+)\\)");

    /** The methods whose option is not simply their name with hyphens. */
    private static final Map<String, String> RENAMED = Map.ofEntries(
            Map.entry("ThinLte.of", "--rest-frequency"),
            Map.entry("FitsField.Builder.columnDensity", "--column"),
            Map.entry("VirialAnalysis.Builder.minimumCoverage", "--min-coverage"),
            Map.entry("Report.write", "--out or --format"),
            Map.entry("Study.Builder.regions", "--region"),
            Map.entry("Gas.withXco", "--x-co"),
            Map.entry("Gas.withThinLte", "--abundance, --excitation-temperature"),
            Map.entry("SpectralCube.withUnit", "--cube-unit"),
            Map.entry("SpectralCube.withMoments", "--line moments"),
            Map.entry("SpectralCube.withCube22", "--cube-22"),
            Map.entry("Dendrogram.above", "--min-value, --min-delta, --min-pixels"),
            Map.entry("Study.Builder.externalPressure", "--pressure"),
            Map.entry("Study.Builder.errors", "--distance-error, --column-error and the like"));

    private OptionNames() {}

    /** A message with options as its remedies. */
    public static String in(Message message) {
        return message.naming(OptionNames::of);
    }

    /** The option of a remedy, unless the command has none. */
    public static Optional<String> of(Remedy remedy) {
        return remedy.method().startsWith("Map2D") ? Optional.empty() : Optional.of(optionFor(remedy.method()));
    }

    private static String optionFor(String method) {
        Matcher unit = UNIT.matcher(method);
        String name = unit.matches()
                ? unit.group(1).toLowerCase(Locale.ROOT).replace('_', '-') + "Unit"
                : method.replaceFirst(".*\\.(with)?", "");
        return RENAMED.getOrDefault(
                method, "--" + name.replaceAll("(?<=.)(?=[A-Z])", "-").toLowerCase(Locale.ROOT));
    }
}
