/** Laplace's equation and conjugate gradients, on plain arrays. This package is not API. */
@NullMarked
package org.virial.internal.solve;

import org.jspecify.annotations.NullMarked;
