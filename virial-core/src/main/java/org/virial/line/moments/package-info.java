/** One cloud's line in a cube: its baseline and window, and its moments or those of its fits. This package is not API. */
@NullMarked
package org.virial.line.moments;

import org.jspecify.annotations.NullMarked;
