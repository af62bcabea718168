/** What a field's files mean: their units, their conversions, and the values that are plausible. */
@NullMarked
package org.virial.fits.meaning;

import org.jspecify.annotations.NullMarked;
