/** Each caveat's test and its cost. This package is not API. */
@NullMarked
package org.virial.check;

import org.jspecify.annotations.NullMarked;
