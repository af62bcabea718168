/**
 * The gravitational and kinetic energies of a cloud from its maps, and the classical virial parameter.
 *
 * <pre>{@code
 * MeasuredCloud cloud = analysis.separate(observation, boundary);
 * double gravity = SheetGravity.withDefaults().energy(cloud.column());
 * double surface = SurfacePressure.withDefaults().estimate(cloud).energy();
 * }</pre>
 */
@NullMarked
package org.virial.estimator;

import org.jspecify.annotations.NullMarked;
