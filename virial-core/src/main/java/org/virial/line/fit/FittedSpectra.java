package org.virial.line.fit;

import java.util.List;

/** A cube whose spectra are fitted when they are first needed.  */
public interface FittedSpectra {
    SpectrumFitter fitter();

    /** For each pixel of a box, in row-major order, its fit. A pixel that is not wanted counts as having no spectrum. */
    List<PixelFit> fitsOf(int firstX, int firstY, int width, boolean[] wanted);

    /** The channels that no fit uses. */
    int[] badChannels();
}
