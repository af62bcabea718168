package org.virial.report;

/** How a cloud is marked by its verdict. The stroke alone tells them apart, in grey too. */
enum Mark {
    BOUND("bound", Chart.Colour.RED, Chart.Stroke.SOLID),
    NOT_BOUND("not bound", Chart.Colour.BLUE, Chart.Stroke.DASHED),
    CANNOT_TELL("cannot tell", Chart.Colour.BLACK, Chart.Stroke.DOTTED),
    NOT_MEASURED("not measured", Chart.Colour.GREY, Chart.Stroke.SOLID);

    final String words;
    final Chart.Colour colour;
    final Chart.Stroke stroke;

    Mark(String words, Chart.Colour colour, Chart.Stroke stroke) {
        this.words = words;
        this.colour = colour;
        this.stroke = stroke;
    }
}
