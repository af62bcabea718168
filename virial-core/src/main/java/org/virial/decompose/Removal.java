package org.virial.decompose;

/** What a decomposer takes off the column. It decides which calibration gives the true ratio, and whether a cloud has a spectrum of its own. */
public enum Removal {
    /** Nothing: the cloud is all of the column inside its boundary. */
    NOTHING,
    /** The lowest column inside the boundary. */
    LOWEST_LEVEL,
    /** The column on the boundary, interpolated inward. */
    EDGE_LEVEL,
    /** The envelope in front of the cloud and behind it, by Abel's transform. */
    ABEL_ENVELOPE,
    /** The same envelope, by the nonlocal method. */
    NONLOCAL_ENVELOPE,
    /** The decomposer does not say. It is calibrated as Abel's method is, unless it leaves the whole column. */
    UNSTATED
}
