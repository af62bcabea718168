/** The steps of Abel's method (Singh, Matzner and Jumper 2019, §3.1). This package is not API. */
@NullMarked
package org.virial.envelope.abel;

import org.jspecify.annotations.NullMarked;
