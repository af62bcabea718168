package org.virial.report;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.virial.analysis.Catalogue;
import org.virial.analysis.ContourProfile;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.fits.CatalogueTable;
import org.virial.fits.OutputFolder;
import org.virial.fits.Study;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.report.draw.CatalogueFigures;
import org.virial.report.draw.CloudFigure;
import org.virial.report.draw.Drawing;
import org.virial.report.draw.Painter;
import org.virial.report.draw.SurveyPlots;
import org.virial.report.table.Findings;
import org.virial.unit.Unit;

/** Panels in a grid under a title. It is immutable, and is drawn when it is written, which needs a font. */
public final class Figure {
    private final Drawing drawing;

    private Figure(Drawing drawing) {
        this.drawing = drawing;
    }

    /** Panels in rows of so many columns, under a title that may be empty. */
    public static Figure of(String title, int columns, List<? extends Panel> panels) {
        return new Figure(new Drawing(
                title,
                columns,
                panels.stream()
                        .<Supplier<Painter>>map(
                                panel -> panel instanceof Chart chart ? chart::painter : ((MapPanel) panel)::painter)
                        .toList()));
    }

    /** One map. */
    public static Figure of(Map2D map) {
        return of("", 1, List.of(MapPanel.of("", map)));
    }

    /** One cloud: its maps, a slice through its components, Abel's profiles, and the terms of its virial theorem. */
    public static Figure of(VirialAnalysis analysis, Observation observation, Boundary boundary) {
        Findings findings = Findings.of(
                CatalogueTable.of(new Catalogue(List.of(Catalogue.Row.of(analysis.analyze(observation, boundary))))));
        return of(analysis, observation, findings);
    }

    private static Figure of(VirialAnalysis analysis, Observation observation, Findings ofOneCloud) {
        VirialResult result = ofOneCloud.catalogue().results().get(0);
        return new Figure(CloudFigure.of(
                CloudFigure.inContext(analysis, observation, result.boundary()),
                result,
                ofOneCloud,
                observation,
                FigureUnits.CM));
    }

    /** A study, with its stated errors: the figure of its one cloud or of its profile, or else its clouds on the map beside their ratios. */
    public static Figure of(Study study) {
        Findings findings = Findings.of(study.table());
        Observation observation = study.field().observation();
        return study.profile()
                .map(profile -> new Figure(CatalogueFigures.profile(profile, findings)))
                .orElseGet(() -> study.catalogue().rows().size() == 1
                                && study.catalogue().results().size() == 1
                        ? of(study.analysis(), observation, findings)
                        : new Figure(CatalogueFigures.overview(
                                        observation
                                                .column()
                                                .to(
                                                        Unit.MSUN_PER_PC2,
                                                        study.field().gas()),
                                        findings,
                                        observation,
                                        FigureUnits.CM)
                                .followedBy(SurveyPlots.alphaAgainstMass(findings))
                                .followedBy(SurveyPlots.balanceAgainstConfinement(findings))));
    }

    /** α, the balance, M, R and σ against the contour level. */
    public static Figure of(ContourProfile profile) {
        return new Figure(CatalogueFigures.profile(profile, Findings.of(CatalogueTable.of(profile.catalogue()))));
    }

    /** α against mass. */
    public static Figure of(Catalogue catalogue) {
        return new Figure(SurveyPlots.alphaAgainstMass(Findings.of(CatalogueTable.of(catalogue))));
    }

    /** The figure as a PNG, for an {@link OutputFolder} to write. */
    public OutputFolder.Content toPng() {
        return drawing.toPng();
    }

    /** The figure as vectors in a PDF, with each panel as wide as a journal's column and at most two side by side. */
    public OutputFolder.Content toPdf() {
        return drawing.toPdf();
    }

    /**
     * Writes the figure, as a PDF if its name ends so and otherwise as a PNG. On a machine without fonts it says why it cannot, and does
     * not fail, so that the numbers are not lost.
     *
     * @return whether it was written
     */
    public boolean write(OutputFolder folder, String name, Consumer<String> notes) {
        return drawing.write(folder, name, notes);
    }

    @Override
    public String toString() {
        return drawing.toString();
    }
}
