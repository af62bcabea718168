/** Writes a catalogue in each format, and as text for a person to read. This package is not API. */
@NullMarked
package org.virial.report.table;

import org.jspecify.annotations.NullMarked;
