package org.virial.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.virial.analysis.Term;
import org.virial.analysis.TrueRatio;
import org.virial.analysis.VirialBalance;
import org.virial.analysis.VirialResult;
import org.virial.estimator.OwnMotion;
import org.virial.report.draw.ChartPainter;
import org.virial.report.draw.Label;
import org.virial.report.draw.Ticks;

/** The terms of one cloud's virial theorem as bars, in units of |W|. Those that confine the cloud point to the left. */
final class TermBars extends Figure.Panel {
    private static final int LEFT = 122;
    private static final int TOP = 46;
    private static final int BOTTOM = 66;

    /** A bar with no interval has both ends at its value. */
    private record Bar(String name, double value, double from, double to) {
        Bar(String name, double value) {
            this(name, value, value, value);
        }
    }

    private final List<Bar> bars = new ArrayList<>();

    TermBars(VirialResult result, TrueRatio ratio, Optional<VirialBalance> balance) {
        double binding = -result.gravitationalEnergy();
        // The ratios have the stars' term in their denominators.
        double all = 1 - result.stars().energy() / binding;
        bars.add(new Bar(
                "motion, 2T",
                result.ownMotion().map(OwnMotion::alpha).orElse(result.alpha2D()),
                all * ratio.low(),
                all * ratio.high()));
        bars.add(new Bar("gravity, W", -1));
        if (all > 1) {
            bars.add(new Bar("stars", 1 - all));
        }
        balance.map(VirialBalance::gravityOverPressure)
                .ifPresent(over -> bars.add(new Bar(
                        "pressure, −" + Label.sub("2T", "0"),
                        -all / over.value(),
                        -all / over.low(),
                        -all / over.high())));
        result.term(Term.TIDAL).ifPresent(tide -> bars.add(new Bar("tide, " + Label.sub("W", "ext"), tide / binding)));
        result.term(Term.MAGNETIC).ifPresent(field -> bars.add(new Bar("field, at most", field / binding)));
    }

    @Override
    void paint(Graphics2D graphics, int width, int height) {
        DoubleSummaryStatistics range = bars.stream()
                .flatMapToDouble(bar -> DoubleStream.of(bar.value(), bar.from(), bar.to()))
                .filter(Double::isFinite)
                .summaryStatistics();
        double least = 1.1 * range.getMin();
        double span = Math.max(1.1 * range.getMax(), -least / 4) - least;
        DoubleUnaryOperator place =
                value -> LEFT + (width - LEFT - 16) * (Math.max(least, Math.min(least + span, value)) - least) / span;
        int bottom = height - BOTTOM;
        Label.heading(graphics, "Terms of the virial theorem", 14, width / 2.0, 17, width - 10);
        graphics.setFont(Label.font().deriveFont(12f));
        double step = Ticks.roundBelow(span / 2.5);
        for (long tick = (long) Math.ceil(least / step); tick * step <= least + span; tick++) {
            double x = place.applyAsDouble(tick * step);
            graphics.setColor(tick == 0 ? Color.BLACK : new Color(228, 228, 228));
            graphics.draw(new Line2D.Double(x, TOP - 16, x, bottom));
            graphics.setColor(Color.BLACK);
            Label.centre(graphics, Ticks.text(tick * step).replace('-', '−'), x, bottom + 15);
        }
        graphics.setStroke(new BasicStroke(1.4f));
        for (int i = 0; i < bars.size(); i++) {
            paint(graphics, bars.get(i), TOP - 16 + (bottom - TOP + 16) * (i + 0.5) / bars.size(), place);
        }
        Label.heading(
                graphics, "term / |W|  (negative terms confine)", 13, (width + LEFT) / 2.0, bottom + 35, width - LEFT);
        Label.heading(
                graphics,
                "Bars are measured. Lines are 68% intervals of the 3-D values.",
                12,
                width / 2.0,
                bottom + 55,
                width - 10);
    }

    private static void paint(Graphics2D graphics, Bar bar, double y, DoubleUnaryOperator place) {
        graphics.setColor(ChartPainter.colourOf(bar.value() < 0 ? Chart.Colour.RED : Chart.Colour.BLUE)
                .brighter());
        Rectangle2D box = new Rectangle2D.Double();
        box.setFrameFromDiagonal(place.applyAsDouble(0), y - 12, place.applyAsDouble(bar.value()), y + 12);
        graphics.fill(box);
        graphics.setColor(Color.BLACK);
        Label.draw(graphics, bar.name(), LEFT - 10 - Label.width(graphics, graphics.getFont(), bar.name()), y + 4);
        if (bar.from() != bar.to()) {
            double from = place.applyAsDouble(bar.from());
            double to = place.applyAsDouble(bar.to());
            graphics.draw(new Line2D.Double(from, y, to, y));
            graphics.draw(new Line2D.Double(from, y - 5, from, y + 5));
            graphics.draw(new Line2D.Double(to, y - 5, to, y + 5));
        }
    }
}
