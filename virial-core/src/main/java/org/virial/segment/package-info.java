/**
 * Contours and dendrograms: maps in, boundaries out.
 *
 * <pre>{@code
 * Dendrogram tree = Dendrogram.above(4e21, Unit.H2_PER_CM2).withMinDelta(1e21).withMinPixels(18);
 * Catalogue clouds = analysis.survey(observation, tree.structures(observation.column()));
 * }</pre>
 */
@NullMarked
package org.virial.segment;

import org.jspecify.annotations.NullMarked;
