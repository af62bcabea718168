/** How a field's files are assembled into one observation. */
@NullMarked
package org.virial.fits.field;

import org.jspecify.annotations.NullMarked;
