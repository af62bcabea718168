/** Options, and the numbers that people type into them. */
@NullMarked
package org.virial.cli.option;

import org.jspecify.annotations.NullMarked;
