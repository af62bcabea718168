package org.virial.report.draw;

import java.awt.Graphics2D;

/** Draws one cell of a figure. */
public interface Painter {
    void paint(Graphics2D graphics, int width, int height);
}
