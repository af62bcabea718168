package org.virial.report;

/** The units in which figures show columns and densities. Tables and FITS maps do not depend on them. */
public enum FigureUnits {
    /** H₂ molecules: cm⁻² and cm⁻³. */
    CM,
    /** Mass: M☉ pc⁻² and M☉ pc⁻³. */
    MSUN
}
