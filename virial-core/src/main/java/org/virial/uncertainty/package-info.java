/**
 * How far a virial ratio can be trusted. All of this is an extension of the paper's method.
 *
 * <pre>{@code
 * Uncertainty errors = ErrorBudget.withDefaults().withDistanceError(0.1).estimate(analysis, observation, boundary);
 * System.out.println(errors.stated());
 * }</pre>
 */
@NullMarked
package org.virial.uncertainty;

import org.jspecify.annotations.NullMarked;
