package org.virial.report;

import java.util.Locale;
import java.util.stream.Stream;

/** The format of a report's figures. */
public enum FigureFormat {
    /** Pictures for a screen. */
    PNG,
    /** Vector lines and letters, with each panel as wide as a journal's column. */
    PDF,
    /** No figures. The page is still written. */
    NONE;

    /** The file's name for a figure, unless there is none. */
    Stream<String> nameOf(String figure) {
        return this == NONE ? Stream.empty() : Stream.of(figure + "." + name().toLowerCase(Locale.ROOT));
    }
}
