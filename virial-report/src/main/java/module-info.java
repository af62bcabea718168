/** Text, tables and figures of Virial's results. Start at {@link org.virial.report.Report}. */
module org.virial.report {
    requires transitive org.virial.fits;
    requires java.desktop;
    requires com.fasterxml.jackson.core;
    requires com.github.mustachejava;
    requires de.rototor.pdfbox.graphics2d;
    requires org.apache.commons.csv;
    requires org.apache.pdfbox;
    requires org.knowm.xchart;
    requires stil;
    requires org.yaml.snakeyaml;
    // PDFBox needs these two, and as an automatic module cannot ask for them.
    requires jdk.unsupported;
    requires org.apache.commons.logging;

    exports org.virial.report;
}
