/**
 * Units, lengths, constants and the composition of the gas. Inside the library: pc, M☉, km/s and K.
 *
 * <pre>{@code
 * double metresPerSecond = Unit.KM_PER_S.convert(0.2, Unit.parse("m/s"));
 * Length distance = Length.parsecs(140);
 * }</pre>
 */
@NullMarked
package org.virial.unit;

import org.jspecify.annotations.NullMarked;
