/** The page, and the other files of a report's folder. This package is not API. */
@NullMarked
package org.virial.report.page;

import org.jspecify.annotations.NullMarked;
