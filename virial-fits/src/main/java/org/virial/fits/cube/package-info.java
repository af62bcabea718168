/** The spectral axis, and reading spectra. */
@NullMarked
package org.virial.fits.cube;

import org.jspecify.annotations.NullMarked;
