package org.virial.report;

import java.awt.AWTError;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.ContourProfile;
import org.virial.analysis.VirialAnalysis;
import org.virial.diagnostic.VirialException;
import org.virial.fits.OutputFolder;
import org.virial.fits.Version;
import org.virial.internal.Require;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.Observation;

/** Panels in a grid under a title. It is immutable, and is drawn when it is written, which needs a font. */
public final class Figure {
    static final String COLUMN_UNIT = "M☉ pc⁻²";

    /** Figures are drawn at twice their nominal size, for print. */
    private static final int SCALE = 2;

    private static final int TITLE_HEIGHT = 36;

    private final String title;
    private final int columns;
    private final List<Supplier<Painter>> panels;

    Figure(String title, int columns, List<Supplier<Painter>> panels) {
        this.title = title;
        this.columns = Require.count("The figure's number of columns", columns, 1, panels.size());
        this.panels = panels;
    }

    static Font font() {
        return new Font(Font.SANS_SERIF, Font.PLAIN, 14);
    }

    private BufferedImage draw() {
        int width = panels.size() == 1 ? 780 : 500;
        int height = panels.size() == 1 ? 600 : 410;
        int top = title.isEmpty() ? 0 : TITLE_HEIGHT;
        int rows = (panels.size() + columns - 1) / columns;
        BufferedImage image =
                new BufferedImage(SCALE * columns * width, SCALE * (top + rows * height), BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = image.createGraphics();
        graphics.setBackground(Color.WHITE);
        graphics.clearRect(0, 0, image.getWidth(), image.getHeight());
        graphics.scale(SCALE, SCALE);
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        graphics.setColor(Color.BLACK);
        graphics.setFont(font().deriveFont(17f));
        centre(graphics, title, columns * width / 2.0, 25);
        graphics.setFont(font());
        for (int i = 0; i < panels.size(); i++) {
            Graphics2D cell =
                    (Graphics2D) graphics.create(i % columns * width, top + i / columns * height, width, height);
            panels.get(i).get().paint(cell, width, height);
            cell.dispose();
        }
        graphics.dispose();
        return image;
    }

    /** Panels in rows of so many columns, under a title that may be empty. */
    public static Figure of(String title, int columns, List<? extends Panel> panels) {
        return new Figure(
                title,
                columns,
                panels.stream()
                        .<Supplier<Painter>>map(
                                panel -> panel instanceof Chart chart ? chart::painter : ((MapPanel) panel)::painter)
                        .toList());
    }

    /** One map. */
    public static Figure of(Map2D map) {
        return of("", 1, List.of(MapPanel.of("", map)));
    }

    /** One cloud: its maps, a slice through its components, and Abel's profiles. */
    public static Figure of(VirialAnalysis analysis, Observation observation, Boundary boundary) {
        return CloudFigure.of(
                CloudFigure.inContext(analysis, observation, boundary),
                analysis.analyze(observation, boundary),
                observation);
    }

    /** α, M, R and σ against the contour level. */
    public static Figure of(ContourProfile profile) {
        return CatalogueFigures.profile(profile);
    }

    /** α against mass. */
    public static Figure of(Catalogue catalogue) {
        return CatalogueFigures.alphaAgainstMass(catalogue);
    }

    static void centre(Graphics2D graphics, String text, double x, double baseline) {
        graphics.drawString(text, (float) (x - graphics.getFontMetrics().stringWidth(text) / 2.0), (float) baseline);
    }

    /** A round number as an axis shows it. */
    static String tick(double value) {
        BigDecimal rounded = new BigDecimal(value, new MathContext(3)).stripTrailingZeros();
        return value == 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e5)
                ? rounded.toPlainString()
                : rounded.toString().replace("E+", "e").replace('E', 'e');
    }

    /** The largest of 1, 2 and 5 times a power of ten that is at most {@code limit}. */
    static double roundBelow(double limit) {
        double power = Math.pow(10, Math.floor(Math.log10(limit)));
        return power * (limit >= 5 * power ? 5 : limit >= 2 * power ? 2 : 1);
    }

    /** The figure as a PNG, for an {@link OutputFolder} to write. */
    public OutputFolder.Content toPng() {
        return out -> {
            BufferedImage image = draw();
            javax.imageio.ImageWriter writer =
                    ImageIO.getImageWritersByFormatName("png").next();
            try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
                writer.setOutput(stream);
                writer.write(new IIOImage(
                        image, null, signed(writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), null))));
            } finally {
                writer.dispose();
            }
        };
    }

    /** The name tells a later run that the picture is ours. */
    private static IIOMetadata signed(IIOMetadata metadata) throws IOException {
        IIOMetadataNode entry = new IIOMetadataNode("tEXtEntry");
        entry.setAttribute("keyword", "Software");
        entry.setAttribute("value", "Virial " + Version.number());
        IIOMetadataNode root = new IIOMetadataNode(metadata.getNativeMetadataFormatName());
        root.appendChild(new IIOMetadataNode("tEXt")).appendChild(entry);
        metadata.mergeTree(root.getNodeName(), root);
        return metadata;
    }

    /**
     * Writes the figure as a PNG, or says why not: a machine without fonts must not cost the user the numbers.
     *
     * @return whether it was written
     */
    public boolean write(OutputFolder folder, String name, Consumer<String> notes) {
        try {
            folder.write(name, toPng());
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
}
