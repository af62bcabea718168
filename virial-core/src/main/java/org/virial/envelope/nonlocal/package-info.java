/** The operator of the nonlocal method, its solver and its aperture. This package is not API. */
@NullMarked
package org.virial.envelope.nonlocal;

import org.jspecify.annotations.NullMarked;
