/** The fit of a line to one pixel's spectra. This package is not API. */
@NullMarked
package org.virial.line.fit;

import org.jspecify.annotations.NullMarked;
