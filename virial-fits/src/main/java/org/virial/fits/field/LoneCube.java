package org.virial.fits.field;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.virial.check.TracerChecks;
import org.virial.diagnostic.VirialException;
import org.virial.fits.SpectralCube;
import org.virial.fits.grid.SkyBeam;
import org.virial.fits.grid.SkyGrid;
import org.virial.fits.image.FitsImage;
import org.virial.fits.meaning.FieldRequest;
import org.virial.fits.meaning.Inputs;
import org.virial.fits.sky.LinearAxes;
import org.virial.fits.sky.Wcs;
import org.virial.map.PixelBox;
import org.virial.map.Tracer;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/**
 * A cube that is opened only to be fitted, with no column and no distance.
 *
 * @param cards those that place its pixels, which are none if it has no coordinates
 * @param sky present if its coordinates are on the sky. Its distance means nothing
 */
public record LoneCube(
        FieldFit fit,
        PixelBox box,
        Optional<SkyGrid> sky,
        Map<String, Object> cards,
        Optional<SkyBeam> beam,
        Optional<String> unit,
        Inputs inputs) {
    public static LoneCube open(SpectralCube given, Tracer tracer) {
        FieldRequest request = new FieldRequest();
        request.allowImplausible = true;
        Inputs inputs = new Inputs();
        FitsImage image = inputs.open("cube", given.file());
        Length anywhere = Length.parsecs(1000);
        boolean onSky = image.naming(() -> Wcs.of(image.cards(), image.box())).isPresent();
        boolean placed = onSky || LinearAxes.of(image.cards()).isPresent();
        SkyGrid grid =
                placed ? image.naming(() -> SkyGrid.of(image, anywhere)) : SkyGrid.ofPixels(image.box(), anywhere);
        CubeReader reader = new CubeReader(
                image,
                given.fitted().isEmpty() ? given.withFit() : given,
                request,
                grid,
                inputs,
                false,
                Optional.of(tracer));
        FieldFit fit = reader.opened()
                .fit()
                .orElseThrow(() ->
                        new VirialException("The cube is to be fitted, and moments were asked for. Leave those out."));
        reader.line(tracer);
        inputs.settings.put("tracer", tracer.toString());
        Stream.concat(
                        inputs.caveats().stream(),
                        TracerChecks.ofSecondMoment(tracer)
                                .filter(any -> !fit.transition().isHyperfine())
                                .stream())
                .forEach(caveat -> inputs.settings.put(caveat.kind().name(), caveat.message()));
        return new LoneCube(
                fit,
                image.box(),
                Optional.of(grid).filter(any -> onSky),
                placed ? grid.cardsFor(image.box()) : Map.of(),
                inputs.beamOf(image),
                reader.opened()
                        .unit()
                        .map(Unit::toString)
                        .or(() -> image.cards().text("BUNIT")),
                inputs);
    }
}
