package org.virial.line.fit;

import java.util.List;
import java.util.stream.DoubleStream;

/**
 * One velocity component of a fit. Velocities are in km/s along the band's axis, and brightness is in the spectrum's unit.
 *
 * @param amplitude P of the model
 * @param dispersion that of the gas, without the width of the channels
 * @param depth the total optical depth τ; zero for a plain Gaussian
 * @param ratio the second band's optical depth over the first one's; NaN if that band does not show it
 * @param integral that of the first band's whole pattern, also where the band ends before its satellites
 * @param covariance that of the six quantities, row by row in the order of {@link Quantity}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record FittedLine(
        double amplitude,
        double velocity,
        double dispersion,
        double depth,
        double ratio,
        double integral,
        double peak,
        double[] covariance) {
    public enum Quantity {
        AMPLITUDE,
        VELOCITY,
        DISPERSION,
        DEPTH,
        RATIO,
        INTEGRAL
    }

    static final int QUANTITIES = 6;

    @SuppressWarnings("EnumOrdinal") // The order is that of the matrix.
    public double covariance(Quantity first, Quantity second) {
        return covariance[QUANTITIES * first.ordinal() + second.ordinal()];
    }

    public double error(Quantity which) {
        return Math.sqrt(Math.max(0, covariance(which, which)));
    }

    /** The parameters of some lines, as a fit has them. */
    static double[] parametersOf(List<FittedLine> lines, int perLine) {
        return lines.stream()
                .flatMapToDouble(line -> DoubleStream.of(
                                line.amplitude,
                                line.velocity,
                                Math.log(line.dispersion),
                                line.depth,
                                Double.isNaN(line.ratio) ? 0 : line.ratio)
                        .limit(perLine))
                .toArray();
    }

    /** What noise adds on average to σ², and to the square of the velocity's offset from the cloud's. It is limited to half of σ². */
    public double varianceFromNoise() {
        return Math.min(
                dispersion * dispersion / 2,
                covariance(Quantity.DISPERSION, Quantity.DISPERSION)
                        + covariance(Quantity.VELOCITY, Quantity.VELOCITY));
    }

    /** This line as noise would have changed it. */
    public FittedLine plus(double ofIntegral, double ofVelocity, double ofDispersion, double ofRatio) {
        return new FittedLine(
                amplitude,
                velocity + ofVelocity,
                Math.abs(dispersion + ofDispersion),
                depth,
                ratio + ofRatio,
                integral + ofIntegral,
                peak,
                covariance);
    }

    /** The moments of two lines together, weighted by their integrals. The errors are those of the brighter one. */
    FittedLine with(FittedLine other) {
        double share = other.integral / (integral + other.integral);
        double apart = other.velocity - velocity;
        FittedLine brighter = share > 0.5 ? other : this;
        return new FittedLine(
                brighter.amplitude,
                velocity + share * apart,
                Math.sqrt((1 - share) * dispersion * dispersion
                        + share * other.dispersion * other.dispersion
                        + share * (1 - share) * apart * apart),
                brighter.depth,
                ratio + share * (other.ratio - ratio),
                integral + other.integral,
                brighter.peak,
                brighter.covariance);
    }
}
