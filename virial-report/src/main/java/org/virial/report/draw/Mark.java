package org.virial.report.draw;

import org.virial.analysis.Catalogue;
import org.virial.report.Chart;
import org.virial.report.table.Findings;

/** How a cloud is marked by its verdict. The stroke alone tells them apart, in grey too. */
public enum Mark {
    BOUND("bound", Chart.Colour.RED, Chart.Stroke.SOLID),
    NOT_BOUND("not bound", Chart.Colour.BLUE, Chart.Stroke.DASHED),
    CANNOT_TELL("cannot tell", Chart.Colour.BLACK, Chart.Stroke.DOTTED),
    NOT_MEASURED("not measured", Chart.Colour.GREY, Chart.Stroke.SOLID);

    public final String words;
    final Chart.Colour colour;
    final Chart.Stroke stroke;

    Mark(String words, Chart.Colour colour, Chart.Stroke stroke) {
        this.words = words;
        this.colour = colour;
        this.stroke = stroke;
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
