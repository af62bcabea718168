/**
 * Reports of results: text, tables, maps and figures. Start at {@link org.virial.report.Report}.
 *
 * <pre>{@code
 * Report.of(study).write(Path.of("report"));
 * CatalogueTable table = TableFormat.read(Path.of("report/catalogue.ecsv"));
 * }</pre>
 */
@NullMarked
package org.virial.report;

import org.jspecify.annotations.NullMarked;
