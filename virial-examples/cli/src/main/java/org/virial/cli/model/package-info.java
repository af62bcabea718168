/** The commands that measure clouds whose truth is known. */
@NullMarked
package org.virial.cli.model;

import org.jspecify.annotations.NullMarked;
