package org.virial.report;

import java.awt.AWTError;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.ContourProfile;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.diagnostic.VirialException;
import org.virial.fits.CatalogueTable;
import org.virial.fits.OutputFolder;
import org.virial.fits.Study;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.report.draw.CloudView;
import org.virial.report.draw.Label;
import org.virial.report.draw.PdfPage;
import org.virial.report.draw.PngFile;
import org.virial.report.table.Findings;
import org.virial.support.Require;
import org.virial.unit.Unit;

/** Panels in a grid under a title, as a PNG or a PDF. It is immutable. Nothing is drawn before it is written, since drawing needs a font. */
public final class Figure {
    /** The format of a report's figures. */
    public enum Format {
        /** Pictures for a screen. */
        PNG,
        /** Vector lines and letters, with each panel as wide as a journal's column. */
        PDF,
        /** No figures. The page is still written. */
        NONE
    }

    /** The units in which figures show columns and densities. Tables and FITS maps do not depend on them. */
    public enum Units {
        /** H₂ molecules: cm⁻² and cm⁻³. */
        CM,
        /** Mass: M☉ pc⁻² and M☉ pc⁻³. */
        MSUN
    }

    /** One cell of a figure: a {@link Chart} or a {@link MapPanel}. */
    public abstract static class Panel {
        Panel() {}

        abstract void paint(Graphics2D graphics, int width, int height);
    }

    /** A panel's size. At a journal's column width, its text of 12 units is 7 points high. */
    private static final int WIDTH = 420;

    private static final int HEIGHT = 330;
    private static final int TITLE_HEIGHT = 30;

    /** 225 mm. The panels of a taller figure are made lower on paper, as far as they can be read. */
    private static final int TALLEST_PAGE = 1070;

    private static final int LOWEST_PANEL = 250;

    /** 88 mm, in points. */
    private static final float COLUMN_WIDTH = 250;

    private final String title;
    private final int columns;
    private final List<Panel> panels;

    /** How many times wider and higher its panels are on a screen than on paper, beside their text. */
    private final double roomOnScreen;

    Figure(String title, int columns, List<? extends Panel> panels, double roomOnScreen) {
        this.roomOnScreen = roomOnScreen;
        this.title = title;
        this.columns = Require.count("The figure's number of columns", columns, 1, panels.size());
        this.panels = List.copyOf(panels);
    }

    /** Panels in rows of so many columns, under a title that may be empty. */
    public static Figure of(String title, int columns, List<? extends Panel> panels) {
        return new Figure(title, columns, panels, 1);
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
        return CloudFigure.of(
                CloudView.inContext(analysis, observation, result.boundary()),
                result,
                ofOneCloud,
                observation,
                Units.CM);
    }

    /** A study, with its stated errors: the figure of its one cloud or of its profile, or else its clouds on the map beside their ratios. */
    public static Figure of(Study study) {
        Findings findings = Findings.of(study.table());
        Observation observation = study.field().observation();
        return study.profile()
                .map(profile -> CatalogueFigures.profile(profile, findings))
                .orElseGet(() -> study.catalogue().rows().size() == 1
                                && study.catalogue().results().size() == 1
                        ? of(study.analysis(), observation, findings)
                        : CatalogueFigures.overview(
                                        observation
                                                .column()
                                                .to(
                                                        Unit.MSUN_PER_PC2,
                                                        study.field().gas()),
                                        findings,
                                        observation,
                                        Units.CM)
                                .followedBy(SurveyPlots.alphaAgainstMass(findings))
                                .followedBy(SurveyPlots.balanceAgainstConfinement(findings)));
    }

    /** α, the balance, M, R and σ against the contour level. */
    public static Figure of(ContourProfile profile) {
        return CatalogueFigures.profile(profile, Findings.of(CatalogueTable.of(profile.catalogue())));
    }

    /** α against mass. */
    public static Figure of(Catalogue catalogue) {
        return SurveyPlots.alphaAgainstMass(Findings.of(CatalogueTable.of(catalogue)));
    }

    /** Panels of a size, so many side by side. */
    private record Layout(int across, int panelWidth, int panelHeight, int top, int rows) {
        int width() {
            return across * panelWidth;
        }

        int height() {
            return top + rows * panelHeight;
        }
    }

    private Layout layout(int across, double room) {
        return new Layout(
                across,
                (int) (room * WIDTH),
                (int) (room * (panels.size() == 1 ? HEIGHT + 50 : HEIGHT)),
                title.isEmpty() ? 0 : TITLE_HEIGHT,
                (panels.size() + across - 1) / across);
    }

    private void paint(Graphics2D graphics, Layout layout, List<Panel> shown) {
        graphics.setColor(Color.WHITE);
        graphics.fillRect(0, 0, layout.width(), layout.height());
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
        graphics.setColor(Color.BLACK);
        graphics.setFont(Label.font());
        Label.heading(graphics, title, 16, layout.width() / 2.0, 22, layout.width() - 10);
        for (int i = 0; i < shown.size(); i++) {
            Graphics2D cell = (Graphics2D) graphics.create(
                    i % layout.across() * layout.panelWidth(),
                    layout.top() + i / layout.across() * layout.panelHeight(),
                    layout.panelWidth(),
                    layout.panelHeight());
            shown.get(i).paint(cell, layout.panelWidth(), layout.panelHeight());
            cell.dispose();
        }
    }

    private BufferedImage draw() {
        Layout layout = layout(columns, roomOnScreen);
        int scale = layout.width() > WIDTH ? 2 : 4;
        BufferedImage image =
                new BufferedImage(scale * layout.width(), scale * layout.height(), BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = image.createGraphics();
        graphics.scale(scale, scale);
        paint(graphics, layout, panels);
        graphics.dispose();
        return image;
    }

    /** The figure as a PNG, for an {@link OutputFolder} to write. */
    public OutputFolder.Content toPng() {
        return out -> PngFile.write(draw(), out);
    }

    /** The figure as vectors in a PDF, with each panel as wide as a journal's column and at most two side by side. */
    public OutputFolder.Content toPdf() {
        Layout whole = layout(Math.min(2, columns), 1);
        // A figure that does not fit even with low panels goes on over further pages.
        int pages = (whole.rows() - 1) / ((TALLEST_PAGE - whole.top()) / LOWEST_PANEL) + 1;
        int rows = (whole.rows() - 1) / pages + 1;
        Layout layout = new Layout(
                whole.across(),
                whole.panelWidth(),
                Math.min(whole.panelHeight(), (TALLEST_PAGE - whole.top()) / rows),
                whole.top(),
                rows);
        int each = rows * layout.across();
        return out -> PdfPage.write(
                layout.width(),
                layout.height(),
                COLUMN_WIDTH / WIDTH,
                IntStream.range(0, pages)
                        .<Consumer<Graphics2D>>mapToObj(page -> graphics -> paint(
                                graphics,
                                layout,
                                panels.subList(page * each, Math.min(panels.size(), (page + 1) * each))))
                        .toList(),
                out);
    }

    /**
     * Writes the figure, as a PDF if its name ends so and otherwise as a PNG, or says why not: a machine without fonts must not cost the user the numbers.
     *
     * @return whether it was written
     */
    public boolean write(OutputFolder folder, String name, Consumer<String> notes) {
        try {
            folder.write(name, name.toLowerCase(Locale.ROOT).endsWith(".pdf") ? toPdf() : toPng());
            return true;
        } catch (VirialException | CancellationException refusal) {
            throw refusal;
        } catch (InternalError | LinkageError | AWTError | RuntimeException noGraphics) {

            notes.accept("The picture " + name + " was not drawn (" + noGraphics
                    + "). "
                    + (noGraphics instanceof AWTError || !Boolean.getBoolean("java.awt.headless")
                            ? "Start Java with -Djava.awt.headless=true. "
                            : "")
                    + "Java needs fonts for it, such as fontconfig and fonts-dejavu-core. The numbers are complete.");
            return false;
        }
    }

    @Override
    public String toString() {
        return "Figure of " + panels.size() + (panels.size() == 1 ? " panel" : " panels")
                + (title.isEmpty() ? "" : ": " + title);
    }

    /** The panels of both figures, side by side. */
    private Figure followedBy(Figure other) {
        return of(
                title,
                columns + other.columns,
                Stream.concat(panels.stream(), other.panels.stream()).toList());
    }
}
