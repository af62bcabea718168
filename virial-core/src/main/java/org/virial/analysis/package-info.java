/**
 * From an observation and boundaries to virial ratios: single clouds, catalogues, ensembles and profiles.
 *
 * <pre>{@code
 * VirialResult result = VirialAnalysis.builder().build().analyze(observation, boundary);
 * System.out.println(result.alpha2D() + ", " + result.trueRatio().verdict());
 * }</pre>
 */
@NullMarked
package org.virial.analysis;

import org.jspecify.annotations.NullMarked;
