package org.virial.calibration;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.virial.diagnostic.VirialException;

/**
 * Driven, isothermal, self-gravitating turbulence in a periodic box, in code units: the cell, the mean density and the sound
 * speed are all 1.
 *
 * @param cells the box's side
 * @param mach the rms speed that the driving holds
 * @param seed decides the driving, and how compressive it is
 */
record TurbulentBox(int cells, double mach, long seed) {
    /** G ρ L² / c_s² over the Mach number. Stronger gravity soon gathers the gas into single cells. */
    private static final double GRAVITY = 4;

    private static final double SPIN_UP_TURNOVERS = 3;
    private static final double[] OUTPUT_FREE_FALLS = {0.4, 0.7, 1};

    static final int OUTPUTS = OUTPUT_FREE_FALLS.length;

    TurbulentBox {
        if (cells < 32 || cells > 256 || cells % 4 != 0) {
            throw new VirialException(
                    "The turbulent box has " + cells + " cells a side. Give a multiple of 4 from 32 to 256.");
        }
    }

    double gravitationalConstant() {
        return GRAVITY * mach / (cells * cells);
    }

    /** Stirs at half the resolution until the turbulence is steady, then switches gravity on and shows the gas three times. */
    void run(Consumer<GasState> output) {
        SplittableRandom random = new SplittableRandom(seed * 1000 + Math.round(10 * mach));
        double compression = random.nextDouble();
        GasState coarse = new GasState(cells / 2, cells / 2, cells / 2);
        Arrays.fill(coarse.density, 1);
        Arrays.fill(coarse.pressure, 1);
        double turnover = Driving.turnover(cells / 2, mach);
        new GasSolver(coarse, Pencil.Walls.PERIODIC, null, new Driving(coarse, mach, compression, random))
                .advanceTo(SPIN_UP_TURNOVERS * turnover, turnover / cells);
        GasState gas = coarse.doubled();
        GasSolver solver = new GasSolver(
                gas,
                Pencil.Walls.PERIODIC,
                new PeriodicGravity(cells, gravitationalConstant()),
                new Driving(gas, mach, compression, random));
        double freeFall = Math.sqrt(3 * Math.PI / (32 * gravitationalConstant()));
        for (double time : OUTPUT_FREE_FALLS) {
            solver.advanceTo(time * freeFall, freeFall);
            output.accept(gas);
        }
    }
}
