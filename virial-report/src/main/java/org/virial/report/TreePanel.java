package org.virial.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.util.List;
import org.virial.report.draw.Axis;
import org.virial.report.draw.ChartPainter;
import org.virial.report.draw.Label;
import org.virial.report.draw.Mark;
import org.virial.report.draw.TreeLayout;

/** The dendrogram, coloured by verdict. */
final class TreePanel extends Figure.Panel {

    private static final int LEFT = 62;
    private static final int TOP = 28;
    private static final int BOTTOM = 30;

    /** With more structures, their names would cover the tree. */
    private static final int MOST_NAMED = 70;

    private final TreeLayout tree;

    TreePanel(TreeLayout tree) {
        this.tree = tree;
    }

    @Override
    void paint(Graphics2D graphics, int width, int height) {
        int across = width - LEFT - 14;
        int up = height - TOP - BOTTOM;
        Label.heading(graphics, "The dendrogram, with each structure's verdict", 14, width / 2.0, 18, width - 10);
        graphics.translate(LEFT, TOP);
        graphics.drawRect(0, 0, across, up);
        graphics.setFont(Label.font().deriveFont(12f));
        for (Axis.Tick tick : tree.ticks()) {
            double at = up * (1 - tick.fraction());
            graphics.draw(new Line2D.Double(-4, at, 0, at));
            graphics.drawString(
                    tick.label(), -7f - graphics.getFontMetrics().stringWidth(tick.label()), (float) at + 4);
        }
        MapPanel.upright(graphics, "R (pc)", 16 - LEFT, up / 2.0);
        List<Mark> marks = tree.nodes().stream()
                .map(TreeLayout.Node::mark)
                .distinct()
                .sorted()
                .toList();
        for (Mark mark : marks) {
            double left = across / 2.0 + 92 * (marks.indexOf(mark) - marks.size() / 2.0) - 10;
            dot(graphics, mark, left, up + 15, 3.5);
            graphics.setColor(Color.BLACK);
            graphics.drawString(mark.words, (float) left + 7, up + 19f);
        }
        boolean few = tree.nodes().size() <= MOST_NAMED;
        graphics.setStroke(new BasicStroke(few ? 1.2f : 0.6f));
        for (TreeLayout.Node node : tree.nodes()) {
            graphics.setColor(Color.LIGHT_GRAY);
            graphics.draw(new Line2D.Double(
                    across * node.x(), up * (1 - node.parentY()), across * node.parentX(), up * (1 - node.parentY())));
            graphics.setColor(ChartPainter.colourOf(node.mark().colour));
            graphics.draw(new Line2D.Double(
                    across * node.x(), up * (1 - node.y()), across * node.x(), up * (1 - node.parentY())));
        }
        graphics.setFont(Label.font().deriveFont(8f));
        for (TreeLayout.Node node : tree.nodes()) {
            dot(graphics, node.mark(), across * node.x(), up * (1 - node.y()), few ? 3 : 1.8);
            if (few) {
                graphics.setColor(Color.BLACK);
                Label.centre(graphics, node.name(), across * node.x(), up * (1 - node.y()) + 12);
            }
        }
    }

    /** A bound structure is filled, so that it stands out in grey too. */
    private static void dot(Graphics2D graphics, Mark mark, double x, double y, double radius) {
        Ellipse2D circle = new Ellipse2D.Double(x - radius, y - radius, 2 * radius, 2 * radius);
        graphics.setColor(mark == Mark.BOUND ? ChartPainter.colourOf(mark.colour) : Color.WHITE);
        graphics.fill(circle);
        graphics.setColor(ChartPainter.colourOf(mark.colour));
        graphics.draw(circle);
    }
}
