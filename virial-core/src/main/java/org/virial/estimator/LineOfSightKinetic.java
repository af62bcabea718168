package org.virial.estimator;

import java.util.Optional;
import java.util.stream.Stream;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.line.moments.CloudLine;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.repair.Surroundings;
import org.virial.support.Require;
import org.virial.support.Text;

/**
 * A cloud's kinetic energy from its line maps (Singh, Matzner and Jumper 2019, §2.2, equation 6).
 *
 * <p>T_2D = (3/2) M ⟨σ_th² + σ_NT² + (v − v_CM)²⟩, with σ_NT² = max(0, σ_obs² − kT/m_tracer − Δv²/12). Means are
 * weighted by Σ_cl over the pixels with line data: a finite velocity and an observed dispersion above zero. M is the
 * whole cloud's mass. A pixel without a temperature above zero takes the weighted mean of the others.
 */
public final class LineOfSightKinetic {

    /** The relative error of a temperature that is filled in: from the rest of its cloud, or from the whole field. */
    private static final double ERROR_OF_MEAN = 0.3;

    private static final double ERROR_OF_MEDIAN = 1;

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
    public KineticEnergy energy(Map2D cloudColumn, Boundary boundary, Observation observation) {
        CloudLine line = CloudLine.of(Surroundings.cutOut(observation, boundary, boundary.box()), boundary);
        return energy(new PixelMotion(cloudColumn, boundary, line.weightedBy(cloudColumn)), cloudColumn.grid());
    }

    /**
     * The energy of a cloud that has been separated from its envelope.
     *
     * @throws VirialException if there is no mass, no temperature or too little line data
     */
    public KineticEnergy energy(MeasuredCloud cloud) {
        return energy(cloud.motion(), cloud.column().grid());
    }

    private KineticEnergy energy(PixelMotion motion, Grid grid) {
        double coverage = motion.covered / motion.total;
        Optional<Caveat> gaps = checkCoverage(coverage);
        PixelMotion.Widths widths = motion.widths();
        double[] thermal = widths.thermal();
        double[] excess = widths.excess();
        double local = 0;
        int observed = 0;
        int narrow = 0;
        for (int i = 0; i < thermal.length; i++) {
            if (motion.hasLine(i)) {
                observed++;
                narrow += excess[i] < 0 ? 1 : 0;
                local += Math.sqrt(thermal[i] + Math.max(0, excess[i]));
            }
        }

        Optional<Caveat> narrowness = narrow > 0 ? Optional.of(narrowness(motion, narrow, observed)) : Optional.empty();
        double mass = motion.total * grid.pixelArea();
        return new KineticEnergy(
                mass,
                1.5 * mass * motion.mean(i -> thermal[i]),
                1.5 * mass * motion.mean(i -> Math.max(0, excess[i])),
                1.5 * mass * motion.mean(motion::bulk),
                motion.centre,
                local / observed,
                coverage,
                Stream.of(gaps, checkTemperature(motion), narrowness)
                        .flatMap(Optional::stream)
                        .toList());
    }

    private Optional<Caveat> checkCoverage(double coverage) {
        if (coverage < minimumCoverage) {
            throw VirialException.of(
                    "Only " + Text.percent(coverage) + " of the cloud's mass has line data, and "
                            + Text.percent(minimumCoverage)
                            + " is needed. To measure it all the same, lower the minimum line coverage",
                    Remedy.MINIMUM_COVERAGE,
                    ".");
        }
        return coverage == 1
                ? Optional.empty()
                : Optional.of(new Caveat(
                                Caveat.Kind.LOW_LINE_COVERAGE,
                                "Only " + Text.percent(coverage)
                                        + " of the mass has line data. The rest is assumed to have the same dispersion. Look at where the line is missing.")
                        .with(Caveat.Fact.COVERAGE, coverage)
                        .withMotionBetween(1 - (1 - coverage) / 2, 2 - coverage));
    }

    /** A higher temperature adds thermal energy, but lowers the non-thermal part of the observed width. */
    private static Optional<Caveat> checkTemperature(PixelMotion motion) {
        PixelMotion.Widths widths = motion.widths();
        double known = widths.known();
        if (known == 1) {
            return Optional.empty();
        }
        double change = (1 - known)
                * motion.mean(i -> widths.thermal()[i] - widths.tracer()[i])
                / motion.mean(motion::variance);
        Caveat caveat = new Caveat(
                Caveat.Kind.UNCERTAIN_TEMPERATURE,
                (known == 0
                                ? "The cloud has no temperature of its own, and is given the map's median, "
                                : "Only " + Text.percent(known)
                                        + " of the mass has a temperature. The rest is given their mean, ")
                        + Text.number(widths.fill())
                        + " K. Try one temperature for the field, to see what that changes.");
        return Optional.of(caveat.with(Caveat.Fact.COVERAGE, known)
                .withAlphaWithin(1 + (known == 0 ? ERROR_OF_MEDIAN : ERROR_OF_MEAN) * change));
    }

    /** The gas can be no warmer than its line's width allows, which bounds how far α may be too high. */
    private static Caveat narrowness(PixelMotion motion, int narrow, int observed) {
        PixelMotion.Widths widths = motion.widths();
        double tooWarm = motion.mean(i -> widths.excess()[i] < 0 && widths.tracer()[i] > 0
                ? widths.thermal()[i] * Math.min(1, -widths.excess()[i] / widths.tracer()[i])
                : 0);
        double variance = motion.mean(motion::variance);
        return new Caveat(
                        Caveat.Kind.UNCERTAIN_TEMPERATURE,
                        "In " + narrow + " of " + observed
                                + " pixels the line is narrower than temperature and channel width allow. Their non-thermal dispersion is taken as zero. Check the temperature and the tracer.")
                .orAlphaTimes(1 - tooWarm / variance);
    }

    @Override
    public String toString() {
        return "LineOfSightKinetic: needs line data for " + Text.percent(minimumCoverage) + " of the mass";
    }
}
