package org.virial.cli.option;

import java.lang.reflect.Field;
import picocli.CommandLine.Model.OptionSpec;

/** What an option is about. The help lists the topics in this order. */
public enum Topic {
    FIELD("The field"),
    CLOUDS("The clouds"),
    MASS("Mass from dust, a line or extinction"),
    LINE("A cube's line"),
    HEADERS("What the headers do not say"),
    METHOD("The method"),
    ERRORS("Errors"),
    /** How the command runs and what it writes. Unlike the others, these options say nothing of the field. */
    RUN("Output, and the rest");

    private final String heading;

    Topic(String heading) {
        this.heading = heading;
    }

    public String heading() {
        return heading;
    }

    /** The topic that an option declares. picocli's own options, such as that for the help, declare none. */
    public static Topic of(OptionSpec option) {
        About about = option.userObject() instanceof Field field ? field.getAnnotation(About.class) : null;
        return about == null ? RUN : about.value();
    }
}
