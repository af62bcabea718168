package org.virial.decompose;

import java.util.Optional;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.envelope.Background;
import org.virial.envelope.Cutout;
import org.virial.envelope.nonlocal.Aperture;
import org.virial.envelope.nonlocal.NonlocalEnvelope;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.numeric.fft.SpectrumCache;

/**
 * Abel's envelope for a boundary of any shape. This is an extension of the paper's method.
 *
 * <p>It solves (−∇²)^½ Σ_env = 0 inside the boundary, with Σ_env = Σ outside. That is exact for spheres and filaments, is
 * linear, and takes no gradient of noisy data. A tilt is removed first. What lies past the data takes the median of
 * their border, and enclosed blanks outside the boundary are solved for along with the envelope.
 *
 * <p>It refuses pixels over 4 times as long as wide, and a boundary that runs along the edge of the data for over 10%
 * of its length. A solver that does not converge is an error too.
 */
public final class NonlocalDecomposer implements Decomposer {

    private static final double REACH = 5;

    private final SpectrumCache cache = new SpectrumCache();

    private NonlocalDecomposer() {}

    /** The decomposer; it has no settings. It keeps a bounded cache of kernel spectra, so reuse it. */
    public static NonlocalDecomposer withDefaults() {
        return new NonlocalDecomposer();
    }

    @Override
    public Decomposition decompose(Map2D column, Boundary boundary) {
        return split(new Cutout(column, boundary, surroundings(boundary)));
    }

    @Override
    public Decomposer forCopiesOf(Map2D column, Boundary boundary) {
        return new PreparedDecomposer(this, this::split, column, boundary);
    }

    private Decomposition split(Cutout cutout) {
        Background tilt = new Background(cutout, 1);
        Optional<Caveat> surroundings = cutout.checkSurroundings(name(), tilt);

        NonlocalEnvelope envelope = NonlocalEnvelope.solve(cutout, tilt, cache);
        return Decomposition.of(
                        cutout, (x, y) -> Cutout.excess(cutout.data.get(x, y) - tilt.at(x, y), envelope.at(x, y)))
                .withBackground(tilt, envelope.far())
                .withCaveats(surroundings.stream().toList());
    }

    @Override
    public Removal removes() {
        return Removal.NONLOCAL_ENVELOPE;
    }

    /**
     * The weights whose sum over any map is that of its cloud by this method: 1 inside the boundary and negative around it. They
     * sum to zero, and also cancel a tilt. One solve so serves every channel of a cube.
     *
     * @param observed over the cloud's {@link #surroundings}, any finite value where there are data, and a blank elsewhere
     * @return one weight for each pixel of that map, in row-major order; zero where it is blank
     * @throws VirialException if the data do not surround the boundary
     */
    public double[] aperture(Map2D observed, Boundary boundary) {

        return new Aperture(observed, boundary, cache).weights(Aperture.EXACT);
    }

    @Override
    public String name() {
        return "nonlocal";
    }

    @Override
    public PixelBox surroundings(Boundary boundary) {
        return Cutout.scaled(boundary, REACH);
    }

    @Override
    public String toString() {
        return "NonlocalDecomposer";
    }
}
