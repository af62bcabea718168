/** Draws maps, charts and the figures that are made of them. This package is not API. */
@NullMarked
package org.virial.report.draw;

import org.jspecify.annotations.NullMarked;
