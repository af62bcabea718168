package org.virial.fits.field;

import java.util.Objects;
import java.util.Optional;
import org.virial.diagnostic.VirialException;
import org.virial.fits.FitsSource;
import org.virial.fits.SpectralCube;
import org.virial.fits.cube.SpectralAxis;
import org.virial.fits.grid.RegriddedSpectra;
import org.virial.fits.grid.SkyGrid;
import org.virial.fits.image.FitsImage;
import org.virial.fits.meaning.FieldRequest;
import org.virial.fits.meaning.Inputs;
import org.virial.fits.meaning.LineUnits;
import org.virial.map.Excitation;
import org.virial.map.MapKind;
import org.virial.support.Text;
import org.virial.unit.ThinLte;
import org.virial.unit.Unit;

/** Opens what gives the excitation temperature of a cube's line. */
record ExcitationReader(FieldRequest request, SkyGrid grid, Inputs inputs) {
    private static final String NAME = "excitation temperature";

    /** In Hz. */
    private static final double TWELVE_CO = ThinLte.restFrequencyOf("12CO 1-0").orElseThrow();

    /** @param line the cube that is to be corrected, which has this rest frequency */
    Excitation read(FieldRequest.StatedExcitation stated, FitsImage line, double hertz) {
        inputs.settings.put(NAME, Text.number(stated.kelvin()) + " K everywhere");
        Excitation excitation = stated.twelveCo()
                .map(file -> ofTwelveCo(file, line, hertz))
                .or(() -> stated.map()
                        .map(file -> inputs.temperatureMap(NAME, file, grid))
                        .map(map -> new Excitation(hertz, (box, velocities) -> map.average(box), false)))
                .orElseGet(() -> Excitation.of(hertz, stated.kelvin()));
        inputs.settings.merge(
                NAME,
                "the line's width is corrected for its optical depth"
                        + (request.abundance.isPresent() && !request.files.containsKey(MapKind.COLUMN)
                                ? ", and so is its column, at each pixel's temperature"
                                : ""),
                (source, use) -> source + "; " + use);
        return excitation;
    }

    private Excitation ofTwelveCo(FitsSource file, FitsImage line, double hertz) {
        FitsImage image = inputs.open("12CO cube", file);
        if (image.isSameAs(line)) {
            throw new VirialException(
                    image.label() + " is also given as the cube to measure. Give that of a rarer isotopologue there.");
        }
        // A header with no frequency is taken to have the same transition as the rarer line.
        double own = SpectralAxis.restFrequencyOf(image.cards()).orElse(TWELVE_CO * Math.round(hertz / TWELVE_CO));
        if (!(Math.abs(own / TWELVE_CO / Math.round(own / TWELVE_CO) - 1) < 0.01)) {
            throw new VirialException(image.label() + " has the rest frequency " + Text.number(own / 1e9)
                    + " GHz, which is no line of 12CO. Check that the two cubes are not swapped.");
        }
        SpectralCube plain = SpectralCube.of(file).withRestFrequency(own, Unit.Kind.FREQUENCY.base());
        SpectralCube asked = Objects.requireNonNull(request.cube)
                .unit()
                .filter(any -> LineUnits.brightnessUnit(image, plain).isEmpty())
                .map(plain::withUnit)
                .orElse(plain);
        RegriddedSpectra spectra = new CubeReader(image, asked, request, grid, inputs, false, Optional.empty())
                .opened()
                .spectra();
        if (spectra.unit().kind() != Unit.Kind.TEMPERATURE) {
            throw new VirialException(
                    image.label()
                            + " gives a temperature only if it is in K, or in Jy/beam with a beam. Add BUNIT or BMAJ to its header.");
        }
        inputs.settings.put(
                NAME,
                "from the peak of 12CO at " + Text.number(own / 1e9) + " GHz in " + Inputs.nameOf(image)
                        + spectra.registration().describe());
        return Excitation.ofOpaqueLine(hertz, spectra, own);
    }
}
