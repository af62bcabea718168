package org.virial.line;

import org.virial.support.Text;

/**
 * A fitted value.
 *
 * @param value the best fit
 * @param error its 1σ error, from the fit's covariance
 */
public record Estimate(double value, double error) {
    @Override
    public String toString() {
        return Text.number(value) + " +/- " + Text.rough(error);
    }
}
