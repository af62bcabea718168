package org.virial.cli.option;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.virial.diagnostic.VirialException;

/** Puts the command's options in place of the methods that the library's messages name. */
public final class OptionNames {
    private static final Pattern UNIT = Pattern.compile("FitsField\\.Builder\\.unit\\((\\w+)\\)");

    /** The methods whose option is not simply their name with hyphens. */
    private static final Map<String, String> RENAMED = Map.of(
            "FitsField.Builder.columnDensity",
            "--column",
            "VirialAnalysis.Builder.minimumCoverage",
            "--min-coverage",
            "Report.write",
            "--out or --format",
            "Study.Builder.regions",
            "--region",
            "Gas.withXco",
            "--x-co",
            "Gas.withThinLte",
            "--abundance, --excitation-temperature",
            "SpectralCube.withUnit",
            "--cube-unit",
            "Dendrogram.above",
            "--min-value, --min-delta, --min-pixels",
            "Study.Builder.externalPressure",
            "--pressure",
            "Study.Builder.errors",
            "--distance-error, --column-error and the like");

    private OptionNames() {}

    public static String in(String message) {
        return VirialException.reword(
                message, method -> method.startsWith("Map2D") ? Optional.empty() : Optional.of(optionFor(method)));
    }

    private static String optionFor(String method) {
        Matcher unit = UNIT.matcher(method);
        String name = unit.matches()
                ? unit.group(1).toLowerCase(Locale.ROOT) + "Unit"
                : method.replaceFirst(".*\\.(with)?", "");
        return RENAMED.getOrDefault(
                method, "--" + name.replaceAll("(?<=.)(?=[A-Z])", "-").toLowerCase(Locale.ROOT));
    }
}
