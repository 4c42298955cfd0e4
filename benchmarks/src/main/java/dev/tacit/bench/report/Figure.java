package dev.tacit.bench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** A table of quantities, which the report also draws. */
public record Figure(String title, String unit, List<Point> points) {
  /** One entry. In the chart, its column is its colour. */
  public record Point(String row, String column, Quantity quantity) {}

  /** Returns a figure with one point for each cell. */
  public static Figure of(
      String title,
      String unit,
      List<Cell> cells,
      Function<Cell, String> row,
      Function<Cell, String> column,
      Function<Cell, Quantity> quantity) {
    return new Figure(
        title,
        unit,
        cells.stream()
            .map(cell -> new Point(row.apply(cell), column.apply(cell), quantity.apply(cell)))
            .toList());
  }

  /** Returns this figure without the points that have no result. */
  Figure measuredIn(Results results) {
    return new Figure(
        title,
        unit,
        points.stream().filter(point -> !point.quantity.in(results).isMissing()).toList());
  }

  List<String> rows() {
    return points.stream().map(Point::row).distinct().toList();
  }

  List<String> columns() {
    return points.stream().map(Point::column).distinct().toList();
  }

  Optional<Estimate> at(String row, String column, Results results) {
    return points.stream()
        .filter(point -> point.row.equals(row) && point.column.equals(column))
        .map(point -> point.quantity.in(results))
        .findFirst();
  }

  /** Returns the lines of the table, headings first. */
  List<List<String>> table(Results results) {
    List<List<String>> lines = new ArrayList<>();
    lines.add(Stream.concat(Stream.of(unit), columns().stream()).toList());
    for (String row : rows()) {
      Stream<String> values =
          columns().stream()
              .map(column -> at(row, column, results).map(Estimate::toString).orElse(""));
      lines.add(Stream.concat(Stream.of(row), values).toList());
    }
    return lines;
  }
}
