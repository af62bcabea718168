/**
 * Ways to separate a cloud's column from its envelope and the background: Σ = Σ_cl + Σ_env + Σ_bg.
 *
 * <pre>{@code
 * Decomposition parts = Decomposer.abel().decompose(observation.column(), boundary);
 * Map2D withoutEnvelope = parts.cloud();
 * }</pre>
 */
@NullMarked
package org.virial.decompose;

import org.jspecify.annotations.NullMarked;
