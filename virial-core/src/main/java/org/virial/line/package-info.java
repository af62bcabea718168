/**
 * Fits of spectral lines with hyperfine structure: a spectrum or a cube in, the line's parameters out.
 *
 * <pre>{@code
 * double[] velocity = java.util.stream.IntStream.range(0, 500).mapToDouble(i -> 0.08 * i - 20).toArray();
 * double[] spectrum = Transition.N2H_PLUS_1_0.profile(velocity, 3.5, 0.2, 4);
 * LineFit fit = LineFitter.of(Transition.N2H_PLUS_1_0).fit(velocity, spectrum);
 * System.out.println(fit.components().get(0).dispersion());
 * }</pre>
 */
@NullMarked
package org.virial.line;

import org.jspecify.annotations.NullMarked;
