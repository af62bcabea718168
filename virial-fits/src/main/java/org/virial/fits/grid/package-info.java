/** One map on another's grid. */
@NullMarked
package org.virial.fits.grid;

import org.jspecify.annotations.NullMarked;
