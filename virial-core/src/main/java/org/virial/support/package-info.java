/** Checks of arguments, text and threads. This package is not API. */
@NullMarked
package org.virial.support;

import org.jspecify.annotations.NullMarked;
