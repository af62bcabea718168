package org.virial.line;

/** One spectrum beside its model. All arrays are copies. */
public final class FittedSpectrum {
    private final Transition transition;
    private final double[] velocity;
    private final double[] observed;
    private final double[] model;

    FittedSpectrum(Transition transition, double[] velocity, double[] observed, double[] model) {
        this.transition = transition;
        this.velocity = velocity;
        this.observed = observed;
        this.model = model;
    }

    /** The line. */
    public Transition transition() {
        return transition;
    }

    /** Each channel's radio velocity in km/s. */
    public double[] velocity() {
        return velocity.clone();
    }

    /** The data in the unit of the first cube, with NaN in the channels that were left out. */
    public double[] observed() {
        return observed.clone();
    }

    /** The fitted lines on their baseline. */
    public double[] model() {
        return model.clone();
    }

    @Override
    public String toString() {
        return "FittedSpectrum of " + transition.name() + " in " + velocity.length + " channels";
    }
}
