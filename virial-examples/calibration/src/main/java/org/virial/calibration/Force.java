package org.virial.calibration;

/** An acceleration that stirs the gas. */
interface Force {
    void advance(double dt);

    /** Fills in the three components along one row of cells. */
    void row(int y, int z, double[][] acceleration);
}
