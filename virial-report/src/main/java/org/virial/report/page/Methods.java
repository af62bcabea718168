package org.virial.report.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Removal;
import org.virial.fits.CatalogueTable;
import org.virial.fits.Version;
import org.virial.report.table.Findings;
import org.virial.support.Text;
import org.virial.uncertainty.Interval;
import org.virial.uncertainty.Uncertainty;

/** A paragraph on how a catalogue was measured, for a paper, and the works that it cites. */
record Methods(String paragraph, List<String> references) {

    private static final List<Map.Entry<String, String>> WORKS = List.of(
            Map.entry("Bertoldi", "Bertoldi, F., & McKee, C. F. 1992, ApJ, 395, 140"),
            Map.entry("Chen", "Chen, H. H.-H., et al. 2019, ApJ, 877, 93"),
            Map.entry("Fiege", "Fiege, J. D., & Pudritz, R. E. 2000, MNRAS, 311, 85"),
            Map.entry("Mangum", "Mangum, J. G., & Shirley, Y. L. 2015, PASP, 127, 266"),
            Map.entry(
                    "Rosolowsky",
                    "Rosolowsky, E. W., Pineda, J. E., Kauffmann, J., & Goodman, A. A. 2008, ApJ, 679, 1338"),
            Map.entry("Singh", "Singh, A., Matzner, C. D., & Jumper, P. H. 2019, ApJ, 878, 22 (arXiv:1905.00024)"));

    /** Each step is a pattern for a setting's name, one for its value, and the sentence that they call for. That may quote the value's groups. */
    private static final List<List<String>> STEPS = List.of(
            List.of(
                    "column",
                    ".*by (X_CO .*|alpha_CO .*)",
                    "The column was derived from the line's integrated intensity, with $1."),
            List.of(
                    "column",
                    ".*by LTE for (.*?), .*an abundance of ([^;]*).*",
                    "The column was derived from $1 in LTE (Mangum & Shirley 2015), with an abundance of $2."),
            List.of(
                    "excitation temperature",
                    "from the peak of 12CO.*",
                    "The excitation temperature was taken from the peak of 12CO."),
            List.of("boundary", ".*dendrogram with (min value.*?min pixels \\d+).*", "The dendrogram had $1."),
            List.of(
                    "column",
                    ".*as dust at.*",
                    "The column was derived from the dust's emission, allowing for its optical depth."),
            List.of(
                    "cube",
                    ".*found in the mean of its spectra.*",
                    "The velocity and the dispersion in each pixel are moments of the cloud's line, after the removal of a baseline."),
            List.of(
                    "cube",
                    ".*moments above.*",
                    "The velocity and the dispersion in each pixel are moments of the emission above a threshold."),
            List.of(
                    "cube",
                    ".*up to two velocity components.*",
                    "A second velocity component was accepted where the Bayesian information criterion preferred it."),
            List.of(
                    "cube",
                    ".*together with \\(2,2\\).*",
                    "The NH3 (1,1) and (2,2) lines were fitted together, which gave the kinetic temperature."),
            List.of(
                    "excitation temperature",
                    ".*corrected for its optical depth(?!.*its column).*",
                    "The line's width was corrected for its optical depth."),
            List.of(
                    "excitation temperature",
                    ".*so is its column.*",
                    "The line's width and its column were corrected for the optical depth."),
            List.of("channel width|smoothing", ".*", "The width of the channels was removed from the line's."),
            List.of("rest frame", ".*", "Velocities were converted to the cloud's rest frame."),
            List.of("cube's faults", ".*", "Faulty channels and voxels of the cube were repaired or left out."),
            List.of(
                    "(.* )?repairs",
                    "(?!off|.*none$).*",
                    "Failed fits and outlying pixels of the maps were blanked or interpolated."));

    static Methods of(Findings findings, CatalogueTable table, boolean fitted) {
        Map<String, String> settings = table.settings();
        Catalogue catalogue = findings.catalogue();
        List<VirialResult> results = catalogue.results();
        if (results.isEmpty()) {
            return new Methods(
                    "No cloud could be measured, so there is no method to describe. The table gives the reasons.",
                    List.of());
        }
        List<String> sentences = new ArrayList<>();
        if (catalogue.rows().stream().anyMatch(row -> row.structure().isPresent())) {
            sentences.add((findings.hasBranches()
                            ? "We took the leaves and the branches of"
                            : "Clouds were identified as the leaves of")
                    + " a dendrogram (Rosolowsky et al. 2008).");
        }
        sentences.add(
                "We measured the virial ratio α_2D = 2T/|W| with Virial " + Version.number()
                        + ", by the method of Singh, Matzner & Jumper (2019):"
                        + " W is summed over the map of the cloud's column, and T over its thermal, non-thermal and bulk motion along the line of sight.");
        List<Double> distances = table.find("distance_pc").stream()
                .flatMap(column -> IntStream.range(0, table.rows()).mapToObj(column::number))
                .flatMap(distance -> distance.stream().boxed())
                .distinct()
                .toList();
        if (!distances.isEmpty()) {
            sentences.add(
                    distances.size() == 1
                            ? "We assumed a distance of " + Text.number(distances.get(0)) + " pc."
                            : "Each cloud was measured at its own distance.");
        }
        if (fitted) {
            sentences.add("The velocity and the dispersion in each pixel come from a least-squares fit of "
                    + (settings.getOrDefault("cube", "").contains("hyperfine components")
                            ? "the line with its hyperfine structure."
                            : settings.containsKey("cube") ? "a Gaussian." : "the line."));
        }
        for (List<String> step : STEPS) {
            settings.entrySet().stream()
                    .filter(setting -> setting.getKey().matches("(" + step.get(0) + ")( of .*)?")
                            && setting.getValue().matches(step.get(1)))
                    .map(setting -> setting.getValue().replaceFirst(step.get(1), step.get(2)))
                    .distinct()
                    .forEach(sentences::add);
        }
        results.stream().map(Methods::removal).distinct().forEach(sentences::add);
        if (results.stream()
                .map(VirialResult::removal)
                .anyMatch(removal -> removal != Removal.ABEL_ENVELOPE && removal != Removal.NONLOCAL_ENVELOPE)) {
            sentences.add(
                    "For the three-dimensional ratio alone, the envelope was removed by a nonlocal form of the Abel reconstruction.");
        }
        if (results.stream().anyMatch(result -> result.ownMotion().isPresent())) {
            sentences.add(
                    "Where a cloud stood out in the line, the envelope's emission was also subtracted from each channel, which gives α_own.");
        }
        if (results.stream().anyMatch(result -> result.beamCorrectedAlpha2D().isPresent())) {
            sentences.add("For the three-dimensional ratio and the virial balance, W was corrected for the beam.");
        }
        sentences.add(
                "For comparison we give 5σ²R/GM (Bertoldi & McKee 1992), also from the moments of the line and the column (Rosolowsky et al. 2008).");
        if (results.stream().anyMatch(result -> result.filament().isPresent())) {
            sentences.add(
                    "For elongated clouds, we compare the mass per unit length along the spine with the virial line mass 2σ²/G (Fiege & Pudritz 2000).");
        }
        if (results.stream().anyMatch(result -> result.stars().energy() < 0)) {
            sentences.add(
                    "The gravity between each cloud and the stars inside its boundary was added to W for the three-dimensional ratio and the virial balance.");
        }
        List<Uncertainty> errors = results.stream()
                .flatMap(result -> findings.errorsOf(result).stream())
                .toList();
        BiFunction<Function<Uncertainty, Interval>, String, Stream<String>> ifStated =
                (term, words) -> errors.stream().map(term).anyMatch(range -> range.low() < range.high())
                        ? Stream.of(words)
                        : Stream.empty();
        List<String> terms = Stream.of(
                        ifStated.apply(Uncertainty::distance, "the distance"),
                        ifStated.apply(Uncertainty::calibration, "the column's calibration"),
                        ifStated.apply(Uncertainty::noise, "the scatter among noisy copies of the data"))
                .flatMap(words -> words)
                .toList();
        if (!terms.isEmpty()) {
            sentences.add("Errors include " + String.join(", ", terms).replaceFirst("(.*), ", "$1 and ")
                    + Optional.ofNullable(settings.get("errors"))
                            .map(sizes -> " (" + sizes + ").")
                            .orElse("."));
        }
        sentences.add(
                "The 68% interval for the three-dimensional ratio is calibrated on simulations of isothermal, self-gravitating turbulence with no"
                        + " magnetic field or radiative transfer, and is widened for known defects of the data. We call a cloud bound if all of that interval"
                        + " and the measured ratio lie at or below " + Text.number(VirialResult.CRITICAL_ALPHA) + ".");
        results.stream()
                .flatMap(result -> findings.balanceOf(result).stream())
                .map(
                        balance -> balance.terms().statedSurface() > 0
                                ? "The surface term of the virial theorem follows from an assumed external pressure."
                                : "The surface term of the virial theorem was measured from the slope of the column and the line width at each cloud's boundary.")
                .distinct()
                .forEach(sentences::add);
        String paragraph = String.join(" ", sentences);
        return new Methods(
                paragraph,
                WORKS.stream()
                        .filter(work -> paragraph.contains(work.getKey()))
                        .map(Map.Entry::getValue)
                        .toList());
    }

    private static String removal(VirialResult result) {
        return switch (result.removal()) {
            case ABEL_ENVELOPE -> "The envelope was removed by the Abel reconstruction of Singh et al. (2019).";
            case NONLOCAL_ENVELOPE ->
                "The envelope was removed by Virial's nonlocal form of the Abel reconstruction of Singh et al. (2019).";
            case EDGE_LEVEL -> "The column on the boundary, interpolated inward, was subtracted.";
            case LOWEST_LEVEL -> "The lowest column inside each boundary was subtracted (Chen et al. 2019).";
            case NOTHING -> "No envelope was subtracted.";
            case UNSTATED -> "The envelope was removed by the method " + Text.quote(result.method()) + ".";
        };
    }
}
