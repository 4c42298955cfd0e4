package dev.tacit.bench.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.bench.report.Cell;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequestTest {
  @Test
  void everyCellOfEverySuiteExists() {
    List<Cell> cells =
        Request.parse(List.of("--all")).toRun().stream()
            .flatMap(suite -> suite.cells().stream())
            .toList();

    assertThat(cells).isNotEmpty().allSatisfy(Request::requireVersion);
  }

  @Test
  void wordsNameAGridOfCells() {
    Request request = Request.parse(List.of("bank", "8", "tacit:engine=dstm,orecs=1", "none", "1"));

    assertThat(request.toRun().get(0).cells())
        .containsExactlyInAnyOrder(
            new Cell("bank", "tacit:engine=dstm,orecs=1", 8),
            new Cell("bank", "tacit:engine=dstm,orecs=1", 1),
            new Cell("bank", "none", 1));
  }

  @Test
  void optionsNarrowASuite() {
    assertThat(selected("business --quick --only=quote,2"))
        .containsExactlyInAnyOrder(
            new Cell("quote", "tacit", 2),
            new Cell("quote", "synchronized", 2),
            new Cell("quote", "reentrantlock", 2));
    assertThat(selected("cold --reuse --only=cold-lee,8"))
        .containsExactly(new Cell("cold-lee", "tacit", 8));
    assertThat(selected("latency --quick")).isEqualTo(selected("latency"));
  }

  private static List<Cell> selected(String line) {
    Request request = Request.parse(List.of(line.split(" ", -1)));
    return request.selection().of(request.toRun().get(0));
  }

  @ParameterizedTest
  @CsvSource({
    "bnak, 'bnak'",
    "--fast, '--fast'",
    "core bank, not a suite",
    "--all core, only one",
    "lee clojure, no clojure version",
    "cold-lee reentrantlock, no reentrantlock version",
    "shapes --only=shfit, 'shfit'",
    "shapes --only=bank, no cell of shapes",
    "cold --prof=stack, use --jvm",
    "bank 0, not a number",
    "--forks=x, not a number",
    "tacit 2, Name a workload"
  })
  void aBadRequestSaysWhatIsWrong(String line, String message) {
    assertThatThrownBy(() -> Request.parse(List.of(line.split(" ", -1))))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }
}
