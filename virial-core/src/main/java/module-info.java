/** The virial ratio of a molecular cloud, measured from its maps. Start at {@link org.virial.analysis.VirialAnalysis}. */
module org.virial.core {
    requires transitive org.jspecify;
    requires JTransforms;
    requires ejml.core;
    requires ejml.ddense;
    requires ejml.dsparse;
    requires org.apache.commons.numbers.arrays;

    exports org.virial.analysis;
    exports org.virial.decompose;
    exports org.virial.diagnostic;
    exports org.virial.estimator;
    exports org.virial.line;
    exports org.virial.map;
    exports org.virial.segment;
    exports org.virial.uncertainty;
    exports org.virial.unit;
    exports org.virial.volume;
    exports org.virial.check to
            org.virial.fits;
    exports org.virial.line.moments to
            org.virial.fits,
            org.virial.report;
    exports org.virial.numeric to
            org.virial.fits,
            org.virial.report;
    exports org.virial.repair to
            org.virial.fits;
    exports org.virial.support to
            org.virial.fits,
            org.virial.report;
}
