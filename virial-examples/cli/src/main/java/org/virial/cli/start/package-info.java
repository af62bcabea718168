/** Prepares the launcher's own copy of the jar, which starts sooner. */
@NullMarked
package org.virial.cli.start;

import org.jspecify.annotations.NullMarked;
