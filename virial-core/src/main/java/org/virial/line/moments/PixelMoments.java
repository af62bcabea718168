package org.virial.line.moments;

/**
 * The moments of a cloud's line in each pixel, NaN where there is no line data.
 *
 * @param centroid in channels from the middle of the line's channels
 * @param variance in square channels
 * @param error the relative error of the whole cloud's variance, from the noise
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record PixelMoments(double[] centroid, double[] variance, double error) {}
