package org.virial.cli.terminal;

import org.virial.cli.option.Topic;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Lists a measuring command's options by their topic. */
public final class GroupedHelp implements CommandLine.IHelpSectionRenderer {

    private GroupedHelp() {}

    public static void install(CommandLine command) {
        command.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, new GroupedHelp());
    }

    @Override
    public String render(Help help) {
        StringBuilder text = new StringBuilder();
        for (Topic topic : Topic.values()) {
            text.append("%n%s:%n".formatted(topic.heading()))
                    .append(help.optionListExcludingGroups(help.commandSpec().options().stream()
                            .filter(option -> Topic.of(option) == topic)
                            .toList()));
        }
        return text.toString();
    }
}
