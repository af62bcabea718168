package org.virial.cli.model;

import java.util.List;
import org.virial.fits.FitsField;
import org.virial.fits.FitsWriter;
import org.virial.fits.OutputFolder;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Tracer;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;
import org.virial.volume.ModelCloud;

/** The demonstration's cloud: a tilted ellipsoid in its envelope, on a sloping background, with a velocity gradient. */
public final class DemoCloud {
    public static final Grid GRID = Grid.of(220, 200, Length.parsecs(0.004));
    public static final ModelCloud MODEL = ModelCloud.powerLaw(6, Length.parsecs(0.08), 2.5, 0.45)
            .stretched(1.35, 0.9, 0.85)
            .turned(20, 15, 30)
            .withEnvelope(20);

    private static final Length DISTANCE = Length.parsecs(140);

    private DemoCloud() {}

    /** Writes the maps as FITS, and reads them back. */
    public static FitsField writeAndRead(OutputFolder folder) {
        FitsWriter writer = FitsWriter.of(GRID, DISTANCE, 68.9, 24.15).withObject("model cloud");
        Map2D model = MODEL.column(GRID);
        Map2D column = Map2D.generate(GRID, Unit.MSUN_PER_PC2, (x, y) -> model.get(x, y) + 30 + 0.08 * x);
        folder.write("mask.fits", writer.mask(List.of(MODEL.boundary(GRID))));
        return FitsField.builder()
                .columnDensity(folder.write("column.fits", writer.map(column.to(Unit.H2_PER_CM2, Gas.withDefaults()))))
                .velocity(folder.write(
                        "velocity.fits", writer.map(Map2D.generate(GRID, Unit.KM_PER_S, (x, y) -> 5 + 0.008 * x))))
                .dispersion(
                        folder.write("dispersion.fits", writer.map(Map2D.constant(GRID, Unit.KM_PER_S, 0.2))),
                        Tracer.NH3)
                .temperature(folder.write("temperature.fits", writer.map(Map2D.constant(GRID, Unit.KELVIN, 10))))
                .distance(DISTANCE)
                .read();
    }
}
