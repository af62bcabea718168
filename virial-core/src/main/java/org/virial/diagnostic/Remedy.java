package org.virial.diagnostic;

/**
 * A setting that would mend what a message complains of. A program that offers the setting in another way, such as by an option,
 * can put its own name for it into the {@link Message}. Later releases may add more.
 */
public enum Remedy {
    ABUNDANCE("FitsField.Builder.abundance"),
    ALLOW_IMPLAUSIBLE("FitsField.Builder.allowImplausible"),
    ALPHA_CO("Gas.withAlphaCo"),
    BEAM("FitsField.Builder.beam"),
    CLOUDS("Study.Builder.clouds"),
    COLUMN("FitsField.Builder.columnDensity"),
    COLUMN_UNIT("FitsField.Builder.unit(COLUMN)"),
    CONVERT_COLUMN("Map2D.to(unit, gas)"),
    CUBE("FitsField.Builder.cube"),
    CUBE_22("SpectralCube.withCube22"),
    CUBE_REST_FREQUENCY("SpectralCube.withRestFrequency"),
    CUBE_UNIT("SpectralCube.withUnit"),
    DENDROGRAM_LEVELS("Dendrogram.above"),
    DISPERSION("FitsField.Builder.dispersion"),
    DISPERSION_KIND("FitsField.Builder.dispersionKind"),
    DISPERSION_UNIT("FitsField.Builder.unit(DISPERSION)"),
    DISTANCE("FitsField.Builder.distance"),
    DUST_OPACITY("FitsField.Builder.dustOpacity"),
    DUST_TEMPERATURE("FitsField.Builder.dustTemperature"),
    ERRORS("Study.Builder.errors"),
    EXTERNAL_PRESSURE("Study.Builder.externalPressure"),
    FIND_ON("Study.Builder.findOn"),
    LTE_FREQUENCY("ThinLte.of"),
    MAGNETIC_FIELD_UNIT("FitsField.Builder.unit(MAGNETIC_FIELD)"),
    MASK("Study.Builder.mask"),
    MINIMUM_COVERAGE("VirialAnalysis.Builder.minimumCoverage"),
    MIN_PIXELS("Dendrogram.withMinPixels"),
    MOMENTS("SpectralCube.withMoments"),
    OVERWRITE("OutputFolder.withOverwrite"),
    PRESSURE_UNIT("FitsField.Builder.unit(PRESSURE)"),
    REGIONS("Study.Builder.regions"),
    REST_FREQUENCY("FitsField.Builder.restFrequency"),
    SPECTRAL_UNIT("SpectralCube.withSpectralUnit"),
    TEMPERATURE("FitsField.Builder.temperature"),
    TEMPERATURE_UNIT("FitsField.Builder.unit(TEMPERATURE)"),
    THIN_LTE("Gas.withThinLte"),
    THRESHOLD("SpectralCube.withThreshold"),
    VELOCITY("FitsField.Builder.velocity"),
    VELOCITY_UNIT("FitsField.Builder.unit(VELOCITY)"),
    WAVELENGTH("FitsField.Builder.wavelength"),
    WRITE_REPORT("Report.write"),
    X_CO("Gas.withXco");

    private final String method;

    Remedy(String method) {
        this.method = method;
    }

    /** The Java method that sets it, such as {@code VirialAnalysis.Builder.minimumCoverage}. */
    public String method() {
        return method;
    }

    @Override
    public String toString() {
        return method;
    }
}
