/** Reads tables of clouds, as people type them or programs store them. This package is not API. */
@NullMarked
package org.virial.report.read;

import org.jspecify.annotations.NullMarked;
