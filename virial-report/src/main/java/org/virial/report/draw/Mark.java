package org.virial.report.draw;

import org.virial.analysis.Catalogue;
import org.virial.report.Chart;
import org.virial.report.table.Findings;

/** How a cloud is marked by its verdict. The stroke alone tells the marks apart in grey, and the colour alone on a very small outline. */
public enum Mark {
    BOUND("bound", Chart.Colour.RED, Chart.Stroke.SOLID, 0xff6a00),
    NOT_BOUND("not bound", Chart.Colour.PURPLE, Chart.Stroke.DASHED, 0xff7fe8),
    CANNOT_TELL("cannot tell", Chart.Colour.BLACK, Chart.Stroke.DOTTED, 0xffffff),
    NOT_MEASURED("not measured", Chart.Colour.GREY, Chart.Stroke.SOLID, 0xa8e6ff);

    public final String words;
    public final Chart.Colour colour;
    public final Chart.Stroke stroke;

    /** As RGB. It is bright, for a dark casing on a map. */
    final int onMap;

    Mark(String words, Chart.Colour colour, Chart.Stroke stroke, int onMap) {
        this.onMap = onMap;
        this.words = words;
        this.colour = colour;
        this.stroke = stroke;
    }

    /** The CSS class of this verdict on the page. */
    public String style() {
        return words.replace(' ', '-');
    }

    public static Mark of(Catalogue.Row row, Findings findings) {
        return row.result()
                .map(result -> switch (findings.trueRatioOf(result).verdict()) {
                    case BOUND -> BOUND;
                    case NOT_BOUND -> NOT_BOUND;
                    case CANNOT_TELL -> CANNOT_TELL;
                })
                .orElse(NOT_MEASURED);
    }
}
