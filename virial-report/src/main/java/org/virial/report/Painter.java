package org.virial.report;

import java.awt.Graphics2D;

/** Draws one cell of a figure. */
interface Painter {
    void paint(Graphics2D graphics, int width, int height);
}
