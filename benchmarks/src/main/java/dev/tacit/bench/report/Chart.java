package dev.tacit.bench.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.AxisLocation;
import org.jfree.chart.axis.CategoryAxis;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.CategoryPlot;
import org.jfree.chart.plot.PlotOrientation;
import org.jfree.chart.renderer.category.StatisticalLineAndShapeRenderer;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.data.statistics.DefaultStatisticalCategoryDataset;

/** Draws a figure as points with error bars, which unlike bars stay honest on a log scale. */
final class Chart {
  /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
  private static final int[] COLOURS = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x000000};

  private static final int WIDTH = 900;
  private static final double SPREAD_THAT_NEEDS_LOGS = 30;

  /** Draws an error bar that reaches zero up to the edge. It would else not be drawn at all. */
  private static final class FlooredLogAxis extends LogAxis {
    private static final long serialVersionUID = 1;

    FlooredLogAxis(String label) {
      super(label);
    }

    @Override
    public double valueToJava2D(double value, Rectangle2D area, RectangleEdge edge) {
      return super.valueToJava2D(Math.max(value, getLowerBound()), area, edge);
    }
  }

  private Chart() {}

  static void draw(Figure figure, Results results, Path png) throws IOException {
    DefaultStatisticalCategoryDataset data = new DefaultStatisticalCategoryDataset();
    DoubleSummaryStatistics means = new DoubleSummaryStatistics();
    for (Figure.Point point : figure.points()) {
      Estimate value = point.quantity().in(results);
      if (!Double.isFinite(value.mean())) {
        data.add(null, null, point.column(), point.row());
      } else {
        double error = Double.isNaN(value.error()) ? 0 : value.error();
        data.add(value.mean(), error, point.column(), point.row());
        means.accept(value.mean());
      }
    }
    int columns = figure.columns().size();
    CategoryAxis rows = new CategoryAxis();
    rows.setMaximumCategoryLabelWidthRatio(0.4f);
    rows.setCategoryMargin(0.3);
    rows.setLowerMargin(0.02);
    rows.setUpperMargin(0.02);
    CategoryPlot plot = new CategoryPlot(data, rows, axis(figure.unit(), means), dots(columns));
    plot.setOrientation(PlotOrientation.HORIZONTAL);
    plot.setRangeAxisLocation(AxisLocation.BOTTOM_OR_LEFT);
    plot.setDomainGridlinesVisible(true);
    JFreeChart chart =
        new JFreeChart(figure.title(), new Font(Font.SANS_SERIF, Font.BOLD, 14), plot, true);
    chart.setBackgroundPaint(Color.WHITE);
    int height = 120 + figure.rows().size() * (12 + 9 * columns);
    ChartUtils.saveChartAsPNG(png.toFile(), chart, WIDTH, height);
  }

  private static StatisticalLineAndShapeRenderer dots(int columns) {
    StatisticalLineAndShapeRenderer dots = new StatisticalLineAndShapeRenderer(false, true);
    dots.setUseSeriesOffset(true);
    dots.setErrorIndicatorStroke(new BasicStroke(1));
    for (int column = 0; column < columns; column++) {
      dots.setSeriesPaint(column, new Color(COLOURS[column % COLOURS.length]));
    }
    return dots;
  }

  private static ValueAxis axis(String unit, DoubleSummaryStatistics means) {
    if (means.getMin() > 0 && means.getMax() > SPREAD_THAT_NEEDS_LOGS * means.getMin()) {
      LogAxis logs = new FlooredLogAxis(unit + " (log scale)");
      logs.setRange(Math.pow(10, Math.floor(Math.log10(means.getMin() / 1.2))), 2 * means.getMax());
      logs.setTickUnit(new NumberTickUnit(1, new DecimalFormat(), 9));
      logs.setMinorTickMarksVisible(true);
      logs.setNumberFormatOverride(
          new DecimalFormat("#,##0.######", DecimalFormatSymbols.getInstance(Locale.ROOT)));
      return logs;
    }
    NumberAxis linear = new NumberAxis(unit);
    linear.setRange(0, means.getMax() > 0 ? 1.25 * means.getMax() : 1);
    return linear;
  }
}
