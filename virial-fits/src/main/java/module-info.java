/** FITS files, sky coordinates and DS9 regions for Virial. Start at {@link org.virial.fits.FitsField}. */
@SuppressWarnings("requires-transitive-automatic") // FitsSource takes that library's HDUs.
module org.virial.fits {
    requires transitive org.virial.core;
    requires transitive nom.tam.fits;
    requires com.github.albfernandez.juniversalchardet;

    exports org.virial.fits;
    exports org.virial.fits.file to
            org.virial.report;
    exports org.virial.fits.write to
            org.virial.report;
    exports org.virial.fits.sky to
            org.virial.report;
    exports org.virial.fits.table to
            org.virial.report;
}
