/** What every decomposer starts from: the cut-out around a cloud, with its holes, blanks and background. This package is not API. */
@NullMarked
package org.virial.envelope;

import org.jspecify.annotations.NullMarked;
