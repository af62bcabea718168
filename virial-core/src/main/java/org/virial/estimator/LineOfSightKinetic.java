package org.virial.estimator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.internal.Require;
import org.virial.internal.Text;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.ObservedMaps;
import org.virial.map.Tracer;
import org.virial.unit.Unit;

/**
 * A cloud's kinetic energy from its line maps (Singh, Matzner and Jumper 2019, §2.2, equation 6).
 *
 * <p>T_2D = (3/2) M ⟨σ_th² + σ_NT² + (v − v_CM)²⟩, with σ_NT² = max(0, σ_obs² − kT/m_tracer − Δv²/12). Means are
 * weighted by Σ_cl over the pixels with line data: a finite velocity and an observed dispersion above zero. M is the
 * whole cloud's mass. A pixel without a temperature above zero takes the weighted mean of the others.
 */
public final class LineOfSightKinetic {
    private static final double GOOD_COVERAGE = 0.9;

    private final double minimumCoverage;

    private LineOfSightKinetic(double minimumCoverage) {
        this.minimumCoverage = Require.between("The minimum line coverage", minimumCoverage, 0, 1);
    }

    /** Refuses a cloud that has line data for under half of its mass. */
    public static LineOfSightKinetic withDefaults() {
        return new LineOfSightKinetic(0.5);
    }

    /** Sets the fraction of the mass, from 0 to 1, that must have line data. */
    public LineOfSightKinetic withMinimumCoverage(double fraction) {
        return new LineOfSightKinetic(fraction);
    }

    /** The fraction of the mass that must have line data. */
    public double minimumCoverage() {
        return minimumCoverage;
    }

    /**
     * The energy of the mass that {@code cloudColumn}, which is Σ_cl, has inside the boundary.
     *
     * @throws VirialException if there is no mass, no temperature or too little line data
     */
    public KineticEnergy energy(Map2D cloudColumn, Boundary boundary, ObservedMaps observation) {
        ObservedMaps maps = observation.cutOut(boundary, boundary.box()).weightedBy(cloudColumn, boundary);
        double[] column = boundary.valuesOf(cloudColumn.crop(boundary.box()).to(Unit.MSUN_PER_PC2, maps.gas()));
        double total = 0;
        for (double value : column) {
            total += Require.notNegative("A value of the cloud's column", value);
        }
        if (total == 0) {
            throw new VirialException("The boundary holds no mass: the cloud's column is zero in all " + column.length
                    + " pixels. Draw it around a peak of the column density, or use the method clip.");
        }
        List<Caveat> caveats = new ArrayList<>();
        double[] velocity = boundary.valuesOf(maps.measurements(MapKind.VELOCITY));
        double[] dispersion = boundary.valuesOf(maps.map(MapKind.DISPERSION));
        Tracer tracer = maps.tracer().orElse(null);
        int[] observed = withData(velocity);
        double covered = 0;
        double momentum = 0;
        for (int i : observed) {
            covered += column[i];
            momentum += column[i] * velocity[i];
        }
        checkCoverage(covered / total, caveats);
        double[] temperature =
                filledTemperature(boundary.valuesOf(maps.measurements(MapKind.TEMPERATURE)), column, total, caveats);

        double centre = momentum / covered;
        double channel = maps.channelWidth() * maps.channelWidth() / 12;
        double thermal = 0;
        double nonThermal = 0;
        double bulk = 0;
        double local = 0;
        int narrow = 0;
        for (int i : observed) {
            double excess = dispersion[i] * dispersion[i]
                    - channel
                    - (tracer == null ? 0 : tracer.thermalVariance(temperature[i]));
            double sound = maps.gas().thermalVariance(temperature[i]);
            narrow += excess < 0 ? 1 : 0;
            thermal += column[i] * sound;
            nonThermal += column[i] * Math.max(0, excess);
            bulk += column[i] * (velocity[i] - centre) * (velocity[i] - centre);
            local += Math.sqrt(sound + Math.max(0, excess));
        }
        // At the rim of a set of voxels, a line is always cut to a channel or two.
        if (narrow > (boundary.voxels().isPresent() ? 0.9 * observed.length : 0)) {
            caveats.add(
                    new Caveat(
                            Caveat.Kind.NARROWER_THAN_THERMAL,
                            "In " + narrow + " of " + observed.length
                                    + " pixels the line is narrower than temperature and channel"
                                    + " width allow. Their non-thermal dispersion is taken as zero. Check the temperature and the tracer."));
        }
        double mass = total * cloudColumn.grid().pixelArea();
        double scale = 1.5 * mass / covered;
        return new KineticEnergy(
                mass,
                scale * thermal,
                scale * nonThermal,
                scale * bulk,
                centre,
                local / observed.length,
                covered / total,
                caveats);
    }

    private void checkCoverage(double coverage, List<Caveat> caveats) {
        if (coverage == 0) {
            throw new VirialException("The cloud has no line data: no pixel with mass has a finite velocity and a"
                    + " dispersion above zero. Draw the boundary where the line was observed.");
        }
        if (coverage < minimumCoverage) {
            throw VirialException.of(
                    "Only " + Text.percent(coverage) + " of the cloud's mass has line data, and "
                            + Text.percent(minimumCoverage)
                            + " is needed. Draw a tighter boundary, or lower the minimum line coverage",
                    new Remedy("VirialAnalysis.Builder.minimumCoverage"),
                    ".");
        }
        if (coverage < GOOD_COVERAGE) {
            caveats.add(new Caveat(
                            Caveat.Kind.LOW_LINE_COVERAGE,
                            "Only " + Text.percent(coverage)
                                    + " of the mass has line data. The rest is assumed to move alike. If it may not, draw a tighter boundary.")
                    .with(Caveat.Fact.COVERAGE, coverage));
        }
    }

    private static double[] filledTemperature(
            double[] temperature, double[] column, double total, List<Caveat> caveats) {
        double weight = 0;
        double sum = 0;
        for (int i = 0; i < column.length; i++) {
            if (!Double.isNaN(temperature[i])) {
                weight += column[i];
                sum += column[i] * temperature[i];
            }
        }
        if (weight == 0) {
            throw new VirialException("The temperature map has no value above zero in any pixel of the cloud that has"
                    + " mass. Give one temperature for the field, such as 12K.");
        }
        double mean = sum / weight;
        if (weight < GOOD_COVERAGE * total) {
            caveats.add(new Caveat(
                            Caveat.Kind.TEMPERATURE_FILLED,
                            "Only " + Text.percent(weight / total)
                                    + " of the mass has a temperature. The rest takes its mean, " + Text.number(mean)
                                    + " K. Try one temperature for the field, to see what that changes.")
                    .with(Caveat.Fact.COVERAGE, weight / total));
        }
        for (int i = 0; i < temperature.length; i++) {
            temperature[i] = Double.isNaN(temperature[i]) ? mean : temperature[i];
        }
        return temperature;
    }

    private static int[] withData(double[] values) {
        int[] found = new int[values.length];
        int count = 0;
        for (int i = 0; i < found.length; i++) {
            if (!Double.isNaN(values[i])) {
                found[count++] = i;
            }
        }
        return Arrays.copyOf(found, count);
    }

    @Override
    public String toString() {
        return "LineOfSightKinetic: needs line data for " + Text.percent(minimumCoverage) + " of the mass";
    }
}
