package org.virial.report.draw;

import java.awt.Font;
import java.awt.Graphics2D;
import java.util.stream.IntStream;

/** Text with subscripts. They are marked by characters of Unicode's private use area, so that a user's own text is never taken for markup. */
public final class Label {
    private static final char SHIFT = '\uE000';
    private static final float SMALLER = 0.75f;

    public static final String ALPHA_2D = sub("α", "2D");

    private Label() {}

    /** The symbol, followed by its subscript. */
    public static String sub(String symbol, String subscript) {
        return symbol + SHIFT + subscript + SHIFT;
    }

    private static String[] runs(String text) {
        return text.split(String.valueOf(SHIFT), -1);
    }

    private static Font fontOf(Font plain, int run) {
        return run % 2 == 0 ? plain : plain.deriveFont(SMALLER * plain.getSize2D());
    }

    public static int width(Graphics2D graphics, Font font, String text) {
        String[] runs = runs(text);
        return IntStream.range(0, runs.length)
                .map(run -> graphics.getFontMetrics(fontOf(font, run)).stringWidth(runs[run]))
                .sum();
    }

    /** Draws in the current font, from the left end of the baseline. */
    public static void draw(Graphics2D graphics, String text, double left, double baseline) {
        Font plain = graphics.getFont();
        String[] runs = runs(text);
        double x = left;
        for (int run = 0; run < runs.length; run++) {
            if (!runs[run].isEmpty()) {
                graphics.setFont(fontOf(plain, run));
                graphics.drawString(runs[run], (float) x, (float) (baseline + (run % 2) * 0.25 * plain.getSize2D()));
                x += graphics.getFontMetrics().stringWidth(runs[run]);
            }
        }
        graphics.setFont(plain);
    }

    public static Font font() {
        return new Font(Font.SANS_SERIF, Font.PLAIN, 14);
    }

    /** Centred text, made smaller if it would not fit. */
    public static void heading(Graphics2D graphics, String text, float size, double x, double baseline, int room) {
        Font before = graphics.getFont();
        Font wanted = font().deriveFont(size);
        graphics.setFont(wanted.deriveFont(size
                * Math.min(1, (float) room / Math.max(1, width(graphics, wanted, text)))));
        centre(graphics, text, x, baseline);
        graphics.setFont(before);
    }

    public static void centre(Graphics2D graphics, String text, double x, double baseline) {
        draw(graphics, text, x - width(graphics, graphics.getFont(), text) / 2.0, baseline);
    }
}
