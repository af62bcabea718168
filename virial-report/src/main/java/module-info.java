/** Text, tables and figures of Virial's results. Start at {@link org.virial.report.Report}. */
module org.virial.report {
    requires transitive org.virial.fits;
    requires java.desktop;
    requires com.fasterxml.jackson.core;
    requires org.apache.commons.csv;
    requires org.knowm.xchart;
    requires stil;

    exports org.virial.report;
}
