/** Masks and regions, as boundaries. */
@NullMarked
package org.virial.fits.cloud;

import org.jspecify.annotations.NullMarked;
