/**
 * Reads FITS maps, cubes, masks and DS9 regions into observations, and writes maps and catalogues.
 *
 * <pre>{@code
 * FitsField field = FitsField.builder()
 *     .columnDensity(Path.of("demo-output/column.fits"))
 *     .velocity(Path.of("demo-output/velocity.fits"))
 *     .dispersion(Path.of("demo-output/dispersion.fits"), Tracer.NH3)
 *     .temperature(10, Unit.KELVIN)
 *     .distance(Length.parsecs(140))
 *     .read();
 * Study masked = Study.builder(field).mask(Path.of("demo-output/mask.fits")).run();
 * }</pre>
 */
@NullMarked
package org.virial.fits;

import org.jspecify.annotations.NullMarked;
