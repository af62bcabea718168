/** Reports of results: text, tables, maps and figures. Start at {@link org.virial.report.Report}. */
@NullMarked
package org.virial.report;

import org.jspecify.annotations.NullMarked;
