package org.virial.report;

/** The format of a report's figures. */
public enum FigureFormat {
    /** Pictures for a screen. */
    PNG,
    /** Vector lines and letters, with each panel as wide as a journal's column. */
    PDF,
    /** No figures. The page is still written. */
    NONE
}
