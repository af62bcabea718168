package org.virial.line;

import java.util.List;
import java.util.function.IntConsumer;
import org.virial.map.Boundary;
import org.virial.map.Pixel;
import org.virial.map.Spectra;

/**
 * A cube whose spectra are fitted when they are first needed. Given to an observation as its cube, it gives each cloud's motion from the fits of that cloud's pixels, and with
 * NH₃ (2,2) its temperature. It is safe across threads. Only {@link LineFitter} makes one.
 */
public sealed interface FittedCube extends Spectra permits LazilyFittedCube {
    /** The fitter that it was made by. */
    LineFitter lineFitter();

    /** The fit of one pixel. */
    LineFit at(Pixel pixel);

    /** The spectra of one pixel with their fits: that of the first transition, and then that of any (2,2). */
    List<FittedSpectrum> spectraAt(Pixel pixel);

    /** Fits every pixel, and keeps only the maps. {@code progress} is told how many pixels are done. */
    LineMaps maps(IntConsumer progress);

    /** The same with no account of its progress. */
    default LineMaps maps() {
        return maps(done -> {});
    }

    /** A cube with no noise, in which each fitted line is one Gaussian of that line's peak and dispersion. A dendrogram of it finds each cloud once. */
    Spectra withoutHyperfine();

    /** How the fits inside some boundaries have ended, such as "140 pixels: 131 with one component, 9 with no line above the noise". */
    String account(List<Boundary> clouds);
}
