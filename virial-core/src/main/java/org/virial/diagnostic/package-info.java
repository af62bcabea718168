/**
 * What makes a number doubtful, and what makes it meaningless.
 *
 * <pre>{@code
 * for (Caveat caveat : analysis.analyze(observation, boundary).caveats()) {
 *     System.out.println(caveat.kind() + ": " + caveat.message());
 * }
 * }</pre>
 */
@NullMarked
package org.virial.diagnostic;

import org.jspecify.annotations.NullMarked;
