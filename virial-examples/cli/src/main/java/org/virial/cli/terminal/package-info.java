/** The command's streams, and its progress bar. */
@NullMarked
package org.virial.cli.terminal;

import org.jspecify.annotations.NullMarked;
