/** Spectra as plain arrays: their noise, bad channels, baselines, windows and moments. This package is not API. */
@NullMarked
package org.virial.internal.spectrum;

import org.jspecify.annotations.NullMarked;
