/** Bytes to pixels. */
@NullMarked
package org.virial.fits.image;

import org.jspecify.annotations.NullMarked;
