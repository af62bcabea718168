package org.virial.report.draw;

import java.util.Arrays;
import org.virial.analysis.VirialResult;
import org.virial.map.Map2D;
import org.virial.report.Figure;
import org.virial.report.table.Findings;
import org.virial.report.table.Numbers;
import org.virial.unit.Unit;

/**
 * Turns the core's columns and densities into the units that a figure shows.
 *
 * @param molecules whether they are shown as H₂ molecules, and not as mass
 * @param perMass the H₂ column in cm⁻² for each M☉ pc⁻²
 */
public record ShownUnits(boolean molecules, double perMass) {
    private static final double COLUMN_STEP = 1e21;
    private static final double DENSITY_STEP = 1e4;
    private static final double CM_PER_PC = Unit.parse("pc").convert(1, Unit.parse("cm"));

    /** The gas's composition is that of the first cloud. If none was measured, mass is shown. */
    public static ShownUnits of(Figure.Units units, Findings findings) {
        return findings.catalogue().results().stream()
                .limit(1)
                .map(VirialResult::properties)
                .map(cloud -> new ShownUnits(units == Figure.Units.CM, cloud.columnDensity() / cloud.surfaceDensity()))
                .findFirst()
                .orElse(new ShownUnits(false, 1));
    }

    /** A map of mass in these units. Any other map stays as it is. */
    public Map2D map(Map2D map) {
        return molecules && map.unit().equals(Unit.MSUN_PER_PC2)
                ? Map2D.generate(map.grid(), Unit.H2_PER_CM2, (x, y) -> perMass * map.get(x, y))
                : map;
    }

    public double column(double msunPerPc2) {
        return molecules ? msunPerPc2 * perMass / COLUMN_STEP : msunPerPc2;
    }

    public double[] columns(double[] msunPerPc2) {
        return Arrays.stream(msunPerPc2).map(this::column).toArray();
    }

    public String columnLabel() {
        return molecules ? "N(H₂) (" + nameOf(Unit.H2_PER_CM2) + ")" : "Σ (" + nameOf(Unit.MSUN_PER_PC2) + ")";
    }

    public double[] densities(double[] msunPerPc3) {
        return Arrays.stream(msunPerPc3)
                .map(value -> molecules ? value * perMass / CM_PER_PC / DENSITY_STEP : value)
                .toArray();
    }

    public String densityLabel() {
        return molecules ? "n(H₂) (10⁴ cm⁻³)" : "ρ (M☉ pc⁻³)";
    }

    /** What the numbers on a colour bar are multiples of. */
    public static double stepOf(Unit unit) {
        return unit.equals(Unit.H2_PER_CM2) ? COLUMN_STEP : 1;
    }

    /** A map's unit with that step. */
    public static String nameOf(Unit unit) {
        return unit.equals(Unit.H2_PER_CM2)
                ? "10²¹ cm⁻²"
                : unit.equals(Unit.MSUN_PER_PC2) ? "M☉ pc⁻²" : unit.equals(Unit.OF_THE_MAP) ? " " : unit.toString();
    }

    /** A value of a map with its unit, for a caption. */
    public static String describe(double value, Unit unit) {
        return unit.equals(Unit.H2_PER_CM2)
                ? Numbers.typeset(value) + " cm⁻²"
                : Numbers.typeset(value) + " " + nameOf(unit);
    }

    /** The name of a spectrum's vertical axis. */
    public static String brightnessLabel(Unit unit) {
        return unit.equals(Unit.OF_THE_MAP) ? "brightness (the cube has no known unit)" : "brightness (" + unit + ")";
    }
}
