package org.virial.cli.option;

import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.FitsField;
import org.virial.unit.Gas;
import org.virial.unit.Unit;
import picocli.CommandLine.Option;

/** The options that turn a map's values into mass. */
public final class MassOptions {
    @About(value = Topic.MASS, mends = Remedy.WAVELENGTH)
    @Option(
            names = "--wavelength",
            paramLabel = "850um",
            description = "For dust emission: its wavelength or frequency, in place of the header's.")
    @Nullable
    Argument wavelength;

    @About(value = Topic.MASS, mends = Remedy.DUST_OPACITY)
    @Option(
            names = "--dust-opacity",
            paramLabel = "0.012cm2/g",
            description = "The opacity there, for each gram of gas. No default.")
    @Nullable
    Argument dustOpacity;

    @About(value = Topic.MASS, mends = Remedy.DUST_TEMPERATURE)
    @Option(
            names = "--dust-temperature",
            paramLabel = "FITS|15K",
            description = "The dust's temperature: a map, or one value. No default.")
    @Nullable
    FileOrValue dustTemperature;

    @About(value = Topic.MASS, mends = Remedy.X_CO)
    @Option(
            names = "--x-co",
            paramLabel = "2e20",
            description = "H2 per cm2 for each K km/s, for a column of CO intensity. No default.")
    @Nullable
    Double xco;

    @About(value = Topic.MASS, mends = Remedy.ALPHA_CO)
    @Option(names = "--alpha-co", paramLabel = "4.35", description = "The same as Msun per pc2, helium included.")
    @Nullable
    Double alphaCo;

    @About(
            value = Topic.MASS,
            mends = {Remedy.ABUNDANCE, Remedy.THIN_LTE})
    @Option(
            names = "--abundance",
            paramLabel = "2e-6",
            description =
                    "The tracer's abundance against H2: for a --column that counts its molecules, or for its line in LTE.")
    @Nullable
    Double abundance;

    @About(value = Topic.MASS, mends = Remedy.THIN_LTE)
    @Option(
            names = "--excitation-temperature",
            paramLabel = "FITS|12K",
            description =
                    "The line's excitation temperature: a map, or one value. A cube is then corrected for optical depth.")
    @Nullable
    FileOrValue excitationTemperature;

    @About(Topic.MASS)
    @Option(
            names = "--cube-12co",
            paramLabel = "FITS",
            description = "A cube of 12CO, whose peak gives that temperature.")
    @Nullable
    Path cube12co;

    @About(Topic.MASS)
    @Option(names = "--h2-per-mag", paramLabel = "9.4e20", description = "H2 per cm2 for each magnitude of A_V.")
    @Nullable
    Double h2PerMagnitude;

    @About(Topic.MASS)
    @Option(names = "--mass-per-h2", paramLabel = "2.8", description = "The gas's mass for each H2 molecule, in m_H.")
    @Nullable
    Double massPerH2;

    @About(Topic.METHOD)
    @Option(
            names = "--mass-per-particle",
            paramLabel = "2.37",
            description = "The mean mass of a free particle, in m_H.")
    @Nullable
    Double massPerParticle;

    public void addTo(FitsField.Builder builder) {
        if (cube12co != null && excitationTemperature != null) {
            throw new VirialException("Give either --excitation-temperature or --cube-12co.");
        }
        if (Stream.of(xco, alphaCo, abundance).filter(Objects::nonNull).count() > 1) {
            throw new VirialException(
                    "Give one conversion: --x-co, --alpha-co, or --abundance with --excitation-temperature.");
        }
        builder.gas(gas());
        if (excitationTemperature != null) {
            excitationTemperature.use(
                    builder::excitationTemperature,
                    value -> builder.excitationTemperature(value.in(Unit.KELVIN), Unit.KELVIN));
        }
        if (cube12co != null) {
            builder.cube12co(cube12co);
        }
        if (abundance != null) {
            builder.abundance(abundance);
        }
        addDust(builder);
    }

    private Gas gas() {
        Gas gas = alphaCo == null ? Gas.withDefaults() : Gas.withDefaults().withAlphaCo(alphaCo);
        gas = xco == null ? gas : gas.withXco(xco);
        gas = h2PerMagnitude == null ? gas : gas.withH2PerMagnitude(h2PerMagnitude);
        gas = massPerH2 == null ? gas : gas.withMassPerH2(massPerH2);
        return massPerParticle == null ? gas : gas.withMassPerParticle(massPerParticle);
    }

    private void addDust(FitsField.Builder builder) {
        if (wavelength != null) {
            Quantity band = wavelength.quantity();
            double value = band.isBare() ? band.stated(Unit.MICROMETRE) : band.value();
            Unit unit = band.unitOr(Unit.MICROMETRE);
            band.naming(() -> builder.wavelength(value, unit));
        }
        if (dustOpacity != null) {
            builder.dustOpacity(dustOpacity.quantity().in(Unit.CM2_PER_G), Unit.CM2_PER_G);
        }
        if (dustTemperature != null) {
            dustTemperature.use(
                    builder::dustTemperature, value -> builder.dustTemperature(value.in(Unit.KELVIN), Unit.KELVIN));
        }
    }
}
