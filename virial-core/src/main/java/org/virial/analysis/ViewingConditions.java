package org.virial.analysis;

import java.util.Optional;
import org.virial.estimator.OwnMotion;
import org.virial.map.Tracer;

/**
 * How a cloud was seen, as far as that tells how far α_2D may lie from the true ratio.
 *
 *
 * @param massFromLine whether the cloud's own line gives its mass, or its share of a column map
 */
record ViewingConditions(Optional<OwnMotion> own, Tracer.Kind tracer, Reference reference, boolean massFromLine) {}
