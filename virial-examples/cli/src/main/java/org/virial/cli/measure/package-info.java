/** The commands that turn options into a study, and hand it to a report. */
@NullMarked
package org.virial.cli.measure;

import org.jspecify.annotations.NullMarked;
