/** Laplace's equation and conjugate gradients, on plain arrays. This package is not API. */
@NullMarked
package org.virial.numeric.solve;

import org.jspecify.annotations.NullMarked;
