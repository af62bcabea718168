package org.virial.analysis;

/**
 * How the true {@link VirialBalance} of a simulated clump lies about the measured one. The mean and the scatter of each ln(true / measured)
 * are multiples of those of {@link TruthModel}. {@code ./virial calibrate --turbulent} writes them as {@code balance.csv}, and a test holds the two equal.
 */
record BalanceModel(double gravityBias, double gravityScatter, double balanceBias, double balanceScatter) {
    static final BalanceModel MEASURED_PRESSURE = new BalanceModel(-1.32, 1.34, 0.19, 0.48);

    /** Not fitted. A stated pressure does not follow the measured motion, so all of α's bias and scatter stay in the balance, and none of that bias is in the other ratio. */
    static final BalanceModel STATED_PRESSURE = new BalanceModel(0, MEASURED_PRESSURE.gravityScatter, 1, 1);
}
