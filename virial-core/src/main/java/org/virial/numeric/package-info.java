/** Statistics and other kernels on plain arrays. This package is not API. */
@NullMarked
package org.virial.numeric;

import org.jspecify.annotations.NullMarked;
