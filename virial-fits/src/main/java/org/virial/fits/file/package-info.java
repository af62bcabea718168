/** Any input file: its errors, and its text. */
@NullMarked
package org.virial.fits.file;

import org.jspecify.annotations.NullMarked;
