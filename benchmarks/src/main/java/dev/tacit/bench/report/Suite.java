package dev.tacit.bench.report;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Measurements that run together, go to one JSON file, and are compared only with each other. */
public record Suite(String name, String summary, List<Figure> figures, List<Target> targets) {
  /**
   * Returns the cells to measure. Those of one figure are neighbours, so they run close in time.
   */
  public List<Cell> cells() {
    return Stream.concat(
            figures.stream()
                .flatMap(figure -> figure.points().stream())
                .map(Figure.Point::quantity),
            targets.stream().map(Target::quantity))
        .flatMap(quantity -> quantity.cells().stream())
        .distinct()
        .toList();
  }

  public Path fileIn(Path directory) {
    return directory.resolve(name + ".json");
  }
}
