/** Transforms and convolutions of plain arrays. This package is not API. */
@NullMarked
package org.virial.numeric.fft;

import org.jspecify.annotations.NullMarked;
