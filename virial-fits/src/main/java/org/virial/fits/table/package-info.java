/** What the columns of a catalogue hold. */
@NullMarked
package org.virial.fits.table;

import org.jspecify.annotations.NullMarked;
