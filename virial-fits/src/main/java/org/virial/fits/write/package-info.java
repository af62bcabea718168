/** Headers and tables as FITS, and files that appear whole. */
@NullMarked
package org.virial.fits.write;

import org.jspecify.annotations.NullMarked;
