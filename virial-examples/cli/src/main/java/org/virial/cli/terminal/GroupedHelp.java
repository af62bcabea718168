package org.virial.cli.terminal;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Lists a measuring command's options by their job. */
public final class GroupedHelp implements CommandLine.IHelpSectionRenderer {
    /** An option goes under the first heading whose pattern it matches. */
    private record Group(String heading, String pattern) {}

    private GroupedHelp() {}

    public static void install(CommandLine command) {
        command.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, new GroupedHelp());
    }

    @Override
    public String render(Help help) {
        List<OptionSpec> rest = new ArrayList<>(help.commandSpec().options());
        StringBuilder text = new StringBuilder();
        for (Group group : List.of(
                new Group("The field", "column|velocity|dispersion|cube|cube-22|temperature|tracer|distance|options"),
                new Group(
                        "The clouds",
                        "mask|separate-pieces|region|clouds|contour|at|levels|min-(value|delta|pixels|beams)|find-on|branches"),
                new Group(
                        "Mass from dust, a line or extinction",
                        "wavelength|dust-.*|x-co|alpha-co|abundance|excitation-.*|h2-per-mag|mass-per-h2"),
                new Group("A cube's line", "line|components|baselines|threshold|velocity-range"),
                new Group(
                        "What the headers do not say",
                        ".*-unit|dispersion-kind|rest-frequency|beam|channel-width|allow-implausible"),
                new Group("The method", "method|min-coverage|pressure|magnetic-field|mass-per-particle"),
                new Group("Errors", ".*-error|draws|seed"),
                new Group("Output, and the rest", ".*"))) {
            List<OptionSpec> own = rest.stream()
                    .filter(option -> option.longestName().matches("--(" + group.pattern() + ")"))
                    .toList();
            rest.removeAll(own);
            text.append(System.lineSeparator())
                    .append(group.heading())
                    .append(':')
                    .append(System.lineSeparator())
                    .append(help.optionListExcludingGroups(own));
        }
        return text.toString();
    }
}
