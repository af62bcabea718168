package org.virial.repair;

import org.virial.map.PixelBox;
import org.virial.map.Spectra;
import org.virial.map.Voxels;
import org.virial.support.Lazy;

/** A cube that keeps its faults, so that they are found once. Of a cloud's voxels, it reads the faulty ones as NaN. */
public interface CheckedSpectra extends Spectra {
    /** The faults of the cube in which voxels are chosen. */
    CubeFaults faults();

    /** A cube whose pixels fill a box. Unless it keeps its faults already, they are looked for when first needed. */
    static CheckedSpectra of(Spectra cube, PixelBox box) {
        if (cube instanceof CheckedSpectra checked) {
            return checked;
        }
        Lazy<CubeFaults> faults = new Lazy<>(() -> new CubeFaults(cube, box));
        return new SpectraView(cube) {
            @Override
            public CubeFaults faults() {
                return faults.get();
            }

            @Override
            public double[] read(PixelBox over, Voxels voxels) {
                double[] values = cube.read(over, voxels);
                int depth = voxels.lastChannel() - voxels.firstChannel() + 1;
                CubeFaults found = faults();
                voxels.forEach((x, y, channel) -> {
                    if (found.holds(x, y, channel)) {
                        values[over.index(x, y) * depth + channel - voxels.firstChannel()] = Double.NaN;
                    }
                });
                return values;
            }
        };
    }
}
