package org.virial.internal.spectrum;

/**
 * A cloud's own line, however it was measured. Places and widths are in channels.
 *
 * @param level the spectrum less its baseline
 * @param window the channels that hold the line
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record LineProfile(double[] level, Channels window, double centroid, double variance, double varianceError) {}
