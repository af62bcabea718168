package org.virial.report.draw;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.knowm.xchart.XYSeries;

/** The key under a chart. Unlike XChart's, it has subscripts, and goes on in further rows where one is too short. */
final class Legend {
    private static final int ROW_HEIGHT = 17;
    private static final int SAMPLE_WIDTH = 26;
    private static final int GAP = 14;

    private final Graphics2D graphics;
    private final Font font = Label.font().deriveFont(12f);
    private final List<List<XYSeries>> rows = new ArrayList<>();
    private final int width;

    Legend(Graphics2D graphics, Collection<XYSeries> all, int width) {
        this.graphics = graphics;
        this.width = width;
        for (XYSeries series : all) {
            if (!series.getName().startsWith(" ")) {
                if (rows.isEmpty() || widthOf(rows.get(rows.size() - 1)) + widthOf(List.of(series)) > width) {
                    rows.add(new ArrayList<>());
                }
                rows.get(rows.size() - 1).add(series);
            }
        }
    }

    private int widthOf(List<XYSeries> row) {
        return row.stream()
                .mapToInt(series -> SAMPLE_WIDTH + Label.width(graphics, font, series.getName()) + GAP)
                .sum();
    }

    int height() {
        return rows.size() * ROW_HEIGHT;
    }

    void paint(int top) {
        graphics.setFont(font);
        for (int row = 0; row < rows.size(); row++) {
            int x = (width - widthOf(rows.get(row)) + GAP) / 2;
            int middle = top + row * ROW_HEIGHT + ROW_HEIGHT / 2;
            for (XYSeries series : rows.get(row)) {
                if (series.getXYSeriesRenderStyle() == XYSeries.XYSeriesRenderStyle.Scatter) {
                    graphics.setColor(series.getMarkerColor());
                    series.getMarker().paint(graphics, x + SAMPLE_WIDTH - 10, middle, 7);
                } else {
                    graphics.setColor(series.getLineColor());
                    graphics.setStroke(series.getLineStyle());
                    graphics.drawLine(x, middle, x + SAMPLE_WIDTH - 4, middle);
                }
                graphics.setColor(Color.BLACK);
                Label.draw(graphics, series.getName(), x + SAMPLE_WIDTH, middle + 4);
                x += widthOf(List.of(series));
            }
        }
    }
}
