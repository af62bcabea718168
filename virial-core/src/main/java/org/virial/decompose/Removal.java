package org.virial.decompose;

/** What a decomposer takes off the column. Only one that removes the envelope gives a surface term and a tide, and only one that removes something gives a cloud its own spectrum. */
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
    /** The decomposer does not say. The true ratio then comes from the nonlocal method, as it does for clip. */
    UNSTATED
}
