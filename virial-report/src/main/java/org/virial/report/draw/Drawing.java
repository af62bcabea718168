package org.virial.report.draw;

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
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.virial.diagnostic.VirialException;
import org.virial.fits.OutputFolder;
import org.virial.fits.Version;
import org.virial.support.Require;

/** Panels in a grid under a title, as a PNG or a PDF. Nothing is drawn before it is written, since drawing needs a font. */
public final class Drawing {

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
    private final List<Supplier<Painter>> panels;

    /** How many times wider and higher its panels are on a screen than on paper, beside their text. */
    private final double roomOnScreen;

    public Drawing(String title, int columns, List<Supplier<Painter>> panels) {
        this(title, columns, panels, 1);
    }

    Drawing(String title, int columns, List<Supplier<Painter>> panels, double roomOnScreen) {
        this.roomOnScreen = roomOnScreen;
        this.title = title;
        this.columns = Require.count("The figure's number of columns", columns, 1, panels.size());
        this.panels = panels;
    }

    static Font font() {
        return new Font(Font.SANS_SERIF, Font.PLAIN, 14);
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

    private void paint(Graphics2D graphics, Layout layout) {
        graphics.setColor(Color.WHITE);
        graphics.fillRect(0, 0, layout.width(), layout.height());
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
        graphics.setColor(Color.BLACK);
        graphics.setFont(font());
        heading(graphics, title, 16, layout.width() / 2.0, 22, layout.width() - 10);
        for (int i = 0; i < panels.size(); i++) {
            Graphics2D cell = (Graphics2D) graphics.create(
                    i % layout.across() * layout.panelWidth(),
                    layout.top() + i / layout.across() * layout.panelHeight(),
                    layout.panelWidth(),
                    layout.panelHeight());
            panels.get(i).get().paint(cell, layout.panelWidth(), layout.panelHeight());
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
        paint(graphics, layout);
        graphics.dispose();
        return image;
    }

    /** Centred text, made smaller if it would not fit. */
    static void heading(Graphics2D graphics, String text, float size, double x, double baseline, int room) {
        Font before = graphics.getFont();
        Font wanted = font().deriveFont(size);
        graphics.setFont(wanted.deriveFont(size
                * Math.min(1, (float) room / Math.max(1, Label.width(graphics, wanted, text)))));
        centre(graphics, text, x, baseline);
        graphics.setFont(before);
    }

    static void centre(Graphics2D graphics, String text, double x, double baseline) {
        Label.draw(graphics, text, x - Label.width(graphics, graphics.getFont(), text) / 2.0, baseline);
    }

    /** A round number as an axis shows it. */
    public static String tick(double value) {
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

    /** The round numbers in a range, at most a step apart. */
    public static DoubleStream multiples(double from, double to, double widestStep) {
        double step = roundBelow(widestStep);
        return LongStream.rangeClosed((long) Math.ceil(from / step), (long) Math.floor(to / step))
                .mapToDouble(i -> i * step);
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

    /** The figure as vectors in a PDF, with each panel as wide as a journal's column and at most two side by side. */
    public OutputFolder.Content toPdf() {
        Layout whole = layout(Math.min(2, columns), 1);
        Layout layout = whole.height() <= TALLEST_PAGE
                ? whole
                : new Layout(
                        whole.across(),
                        whole.panelWidth(),
                        Math.max(LOWEST_PANEL, (TALLEST_PAGE - whole.top()) / whole.rows()),
                        whole.top(),
                        whole.rows());
        return out -> PdfPage.write(
                layout.width(), layout.height(), COLUMN_WIDTH / WIDTH, graphics -> paint(graphics, layout), out);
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
            if (noGraphics instanceof NoClassDefFoundError
                    && !String.valueOf(noGraphics.getMessage()).matches(".*\\b(sun|java)[./].*")) {
                notes.accept("The picture " + name + " was not drawn, since a library that it needs is missing ("
                        + noGraphics + "). The numbers are complete.");
                return false;
            }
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
    public Drawing followedBy(Drawing other) {
        return new Drawing(
                title,
                columns + other.columns,
                Stream.concat(panels.stream(), other.panels.stream()).toList());
    }
}
