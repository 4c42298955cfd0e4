package dev.tacit.bench.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.bench.jmh.Gauges;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReportTest {
  private static final Cell FAST = new Cell("bank", "tacit:dump=<b>|x", 1);
  private static final Cell SLOW = new Cell("bank", "clojure", 1);
  private static final Cell FAILED = new Cell("bank", "scalastm", 1);
  private static final Quantity RATIO = Quantity.rate(FAST).over(Quantity.rate(SLOW));
  private static final Suite SUITE =
      new Suite(
          "sample",
          "A sample.",
          List.of(
              Figure.of(
                  "Rates",
                  "a second",
                  List.of(FAST, SLOW, FAILED),
                  Cell::contender,
                  Cell::threadLabel,
                  Quantity::rate)),
          List.of(
              Target.atLeast(2, "clear", RATIO),
              Target.atMost(2, "over", RATIO),
              Target.atLeast(101, "close", RATIO),
              Target.atLeast(1, "gap", Quantity.least(List.of(RATIO, Quantity.rate(FAILED))))));

  @TempDir Path directory;

  private static String run(Cell cell, String samples) {
    return """
        {"threads": 1, "params": {"workload": "%s", "contender": "%s"},
         "primaryMetric": {"rawData": %s}, "secondaryMetrics": {}}"""
        .formatted(cell.workload(), cell.contender(), samples);
  }

  @Test
  void judgesTargetsDrawsChartsAndKeepsTextAsText() throws IOException {
    Files.writeString(
        SUITE.fileIn(directory),
        "[" + run(FAST, "[[990, 1000], [1010]]") + "," + run(SLOW, "[[10, 10, 10]]") + "]");

    String targets = Report.write(List.of(SUITE), directory);

    // Student's t for two degrees of freedom is 4.30, so the error is 4.30 * 10 / sqrt(3) / 10.
    assertThat(targets.lines())
        .contains(
            "| clear | at least 2 | 100 ± 2.5 | met |",
            "| over | at most 2 | 100 ± 2.5 | MISSED |",
            "| close | at least 101 | 100 ± 2.5 | MISSED, within noise |",
            "| gap | at least 1 | no result | not measured |");
    assertThat(Files.readString(directory.resolve("report.html")))
        .contains("<td>tacit:dump=&lt;b&gt;|x</td>", "charts/sample-1.png");
    assertThat(Files.readString(directory.resolve("report.md")))
        .contains("| tacit:dump=\\<b\\>\\|x | 1000 ± 25 |");
    assertThat(ImageIO.read(directory.resolve("charts/sample-1.png").toFile())).isNotNull();
  }

  private String verdicts(String json, Target... targets) throws IOException {
    Suite suite = new Suite("sample", "A sample.", SUITE.figures(), List.of(targets));
    Files.writeString(suite.fileIn(directory), json);
    Report.write(List.of(suite), directory);
    return Report.text(suite, directory).replaceAll(" +", " ");
  }

  @Test
  void rateByTheClockIsPreferredToTheSumOfTheThreadsOwn() throws IOException {
    String metric = "{\"" + Gauges.BY_THE_CLOCK + "\": {\"rawData\": [[10]]}}";
    String text =
        verdicts(
            "[" + run(FAST, "[[230]]").replace("{}", metric) + "]",
            Target.atLeast(60, "mean", Quantity.rate(FAST)),
            Target.atLeast(60, "each", Quantity.slowestFork(FAST)));

    assertThat(text.lines()).contains(" mean at least 60 10 MISSED", " each at least 60 10 MISSED");
  }

  @Test
  void oneCollapsedForkMissesATargetThatTheMeanMeets() throws IOException {
    String text =
        verdicts(
            "[" + run(FAST, "[[100], [5], [105]]") + "]",
            Target.atLeast(60, "mean", Quantity.rate(FAST)),
            Target.atLeast(60, "each", Quantity.slowestFork(FAST)));

    assertThat(text.lines())
        .contains(" mean at least 60 70 +- 140 met, within noise", " each at least 60 5 MISSED");
    assertThat(text).doesNotContain(FAILED.contender());
  }

  @Test
  void aRunThatWasStoppedIsAMissAndNoYardstick() throws IOException {
    String stopped =
        run(SLOW, "[[0.2]]").replace("{}", "{\"" + Gauges.STOPPED + "\": {\"rawData\": [[1]]}}");
    Quantity slow = Quantity.time(SLOW);
    Quantity fast = Quantity.time(FAST);

    String text =
        verdicts(
            "[" + run(FAST, "[[1]]") + "," + stopped + "]",
            Target.atMost(100, "ours", slow.over(fast)),
            Target.atMost(100, "theirs", fast.over(slow)));

    assertThat(text.lines())
        .contains(
            " ours at most 100 over the time limit MISSED",
            " theirs at most 100 no result not measured");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "[{\"threads\": 1", "[{}]"})
  void namesAFileThatItCannotRead(String json) throws IOException {
    Files.writeString(SUITE.fileIn(directory), json);

    assertThatThrownBy(() -> Report.write(List.of(SUITE), directory))
        .hasMessageContaining("sample.json");
  }
}
