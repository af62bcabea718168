package org.virial.fits.image;

import org.virial.diagnostic.Remedy;
import org.virial.map.MapKind;

/** The settings that this module's messages name as remedies. */
public final class Remedies {
    public static final Remedy ABUNDANCE = new Remedy("FitsField.Builder.abundance");
    public static final Remedy ALLOW_IMPLAUSIBLE = new Remedy("FitsField.Builder.allowImplausible");
    public static final Remedy BEAM = new Remedy("FitsField.Builder.beam");
    public static final Remedy CLOUDS = new Remedy("Study.Builder.clouds");
    public static final Remedy CUBE = new Remedy("FitsField.Builder.cube");
    public static final Remedy CUBE_22 = new Remedy("SpectralCube.withCube22");
    public static final Remedy CUBE_REST_FREQUENCY = new Remedy("SpectralCube.withRestFrequency");
    public static final Remedy CUBE_UNIT = new Remedy("SpectralCube.withUnit");
    public static final Remedy DENDROGRAM_LEVELS = new Remedy("Dendrogram.above");
    public static final Remedy DISPERSION = new Remedy("FitsField.Builder.dispersion");
    public static final Remedy DISPERSION_KIND = new Remedy("FitsField.Builder.dispersionKind");
    public static final Remedy DISTANCE = new Remedy("FitsField.Builder.distance");
    public static final Remedy DUST_OPACITY = new Remedy("FitsField.Builder.dustOpacity");
    public static final Remedy DUST_TEMPERATURE = new Remedy("FitsField.Builder.dustTemperature");
    public static final Remedy EXTERNAL_PRESSURE = new Remedy("Study.Builder.externalPressure");
    public static final Remedy FIND_ON = new Remedy("Study.Builder.findOn");
    public static final Remedy MASK = new Remedy("Study.Builder.mask");
    public static final Remedy MOMENTS = new Remedy("SpectralCube.withMoments");
    public static final Remedy OVERWRITE = new Remedy("OutputFolder.withOverwrite");
    public static final Remedy REGIONS = new Remedy("Study.Builder.regions");
    public static final Remedy REST_FREQUENCY = new Remedy("FitsField.Builder.restFrequency");
    public static final Remedy SPECTRAL_UNIT = new Remedy("SpectralCube.withSpectralUnit");
    public static final Remedy THRESHOLD = new Remedy("SpectralCube.withThreshold");
    public static final Remedy VELOCITY = new Remedy("FitsField.Builder.velocity");
    public static final Remedy WAVELENGTH = new Remedy("FitsField.Builder.wavelength");

    private Remedies() {}

    /** The setting of a map's unit. */
    public static Remedy unitOf(MapKind which) {
        return new Remedy("FitsField.Builder.unit(" + which + ")");
    }
}
