/** What the files mean, as an observation. */
@NullMarked
package org.virial.fits.field;

import org.jspecify.annotations.NullMarked;
