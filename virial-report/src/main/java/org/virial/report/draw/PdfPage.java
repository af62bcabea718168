package org.virial.report.draw;

import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2D;
import java.awt.Graphics2D;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Consumer;
import org.apache.pdfbox.pdfwriter.compress.CompressParameters;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.util.Matrix;
import org.virial.fits.Version;

/** Pages of PDF, all of one size. Letters are drawn as outlines, so that it needs no font wherever it is opened. */
public final class PdfPage {
    private PdfPage() {}

    /** {@code points} is the size on paper of one unit of the drawing. */
    public static void write(int width, int height, float points, List<Consumer<Graphics2D>> pages, OutputStream out)
            throws IOException {
        try (PDDocument document = new PDDocument()) {
            for (Consumer<Graphics2D> drawing : pages) {
                PdfBoxGraphics2D graphics = new PdfBoxGraphics2D(document, width, height);
                drawing.accept(graphics);
                graphics.dispose();
                PDPage page = new PDPage(new PDRectangle(points * width, points * height));
                document.addPage(page);
                try (PDPageContentStream content = new PDPageContentStream(document, page)) {
                    content.transform(Matrix.getScaleInstance(points, points));
                    content.drawForm(graphics.getXFormObject());
                }
            }
            // The name tells a later run that the figure is ours, and a fixed id gives the same bytes each time.
            document.getDocumentInformation().setCreator("Virial " + Version.number());
            document.setDocumentId(1L);
            document.save(out, CompressParameters.NO_COMPRESSION);
        }
    }
}
