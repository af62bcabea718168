/**
 * Three-dimensional clouds, their true energies and their projections; analytic model clouds.
 *
 * <pre>{@code
 * ModelCloud sphere = ModelCloud.bonnorEbert(2, Length.parsecs(0.1), 6.45);
 * Map2D column = sphere.column(Grid.of(64, 64, Length.parsecs(0.005)));
 * double trueEnergy = sphere.gravitationalEnergy();
 * }</pre>
 */
@NullMarked
package org.virial.volume;

import org.jspecify.annotations.NullMarked;
