/** The fill values and blanks of a map, and the noise, bad channels and spikes of a cube. This package is not API. */
@NullMarked
package org.virial.repair;

import org.jspecify.annotations.NullMarked;
