package org.virial.map;

import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A molecule as astronomers write it, with mass numbers before their atoms: H13CO+, N2D+, C34S. */
final class Formula {
    /** In u, from the Atomic Mass Evaluation 2016 (Wang et al. 2017). An atom with no number is the commonest isotope. */
    private static final Map<String, Double> ATOMS = Map.ofEntries(
            Map.entry("H", 1.007825),
            Map.entry("D", 2.014102),
            Map.entry("C", 12.0),
            Map.entry("13C", 13.003355),
            Map.entry("N", 14.003074),
            Map.entry("15N", 15.000109),
            Map.entry("O", 15.994915),
            Map.entry("17O", 16.999132),
            Map.entry("18O", 17.999160),
            Map.entry("SI", 27.976927),
            Map.entry("29SI", 28.976495),
            Map.entry("30SI", 29.973770),
            Map.entry("S", 31.972071),
            Map.entry("33S", 32.971459),
            Map.entry("34S", 33.967867));

    /** A count has one digit, and gives way to a mass number: H213CO is H₂¹³CO, and C180 is a slip. */
    private static final Pattern ATOM = Pattern.compile("\\G(\\d\\d)?(SI|[HDCNOS])([2-9](?!\\d[A-Z]|\\d\\+?$))?");

    /** Those whose usual lines have hyperfine parts that matter beside a cloud's own width. */
    private static final Pattern HYPERFINE = Pattern.compile(
            "N[HD]3|NH2D|NHD2|N2[HD]\\+|(15NN|N15N)H\\+|DCO\\+|[HD](13)?CN|[HD]N(13)?C|(13)?CN|C15N|C(2|C)[HD]|HC3N|H?(13)?C17O\\+?|C33S|OH|CH|NO");

    private static final Set<String> THICK = Set.of("HCO+", "HCN", "HNC", "CS");
    private static final Pattern EVERYWHERE = Pattern.compile("(1[23])?C(1[678])?O|HI|C\\+?|OH|CH");

    private Formula() {}

    /** The tracer of a formula in capitals and with no number on the commonest isotopes, if it is one. */
    static Optional<Tracer> parse(String formula) {
        String atoms = formula.replaceFirst("\\+$", "");
        double mass = 0;
        int end = 0;
        for (Matcher atom = ATOM.matcher(atoms); atom.find(); end = atom.end()) {
            mass += ATOMS.getOrDefault(Objects.toString(atom.group(1), "") + atom.group(2), Double.NaN)
                    * (atom.group(3) == null ? 1 : Integer.parseInt(atom.group(3)));
        }
        return end == atoms.length() && mass >= 1 && mass <= 200
                ? Optional.of(new Tracer(
                        formula.replace("SI", "Si"),
                        mass,
                        HYPERFINE.matcher(formula).matches(),
                        THICK.contains(formula)))
                : Optional.empty();
    }

    static Tracer.Kind kindOf(String name) {
        String formula = name.toUpperCase(Locale.ROOT);
        return EVERYWHERE.matcher(formula).matches()
                ? Tracer.Kind.ALL_GAS
                : parse(formula).isPresent() ? Tracer.Kind.DENSE_GAS : Tracer.Kind.UNKNOWN;
    }
}
