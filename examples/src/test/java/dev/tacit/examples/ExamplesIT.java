package dev.tacit.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs each example as a user would, on each JDK and engine. */
@ParameterizedClass
@MethodSource("platforms")
class ExamplesIT {
  private final String jdk;
  private final String engine;

  ExamplesIT(String jdk, String engine) {
    this.jdk = jdk;
    this.engine = engine;
  }

  /** The engines take turns on the JDKs, unless {@code examples.full} is set. */
  static Stream<Arguments> platforms() {
    List<String> jdks = Run.jdks().toList();
    if (Boolean.getBoolean("examples.full")) {
      return jdks.stream()
          .flatMap(jdk -> Stream.of(arguments(jdk, "engine=wstm"), arguments(jdk, "engine=dstm")));
    }
    return Stream.of(
        arguments(jdks.get(jdks.size() - 1), "engine=wstm"), arguments(jdks.get(0), "engine=dstm"));
  }

  @Test
  void demo() throws Exception {
    assertLinesMatch(
        List.of(
            ">> 2 >>",
            "  Refused:      wanted 99999 nuts, have 30000",
            "  Stock after:  {bolts=25000, nuts=30000, washers=35000}",
            "  Rolled back: yes",
            ">> 2 >>",
            "  Orders: +[1-9]\\d+ accepted, [1-9]\\d+ refused",
            "  Stock left: +\\{bolts=0, .*",
            "  Audits:       1000 on the way, 0 failed",
            "  Invariant held .*: yes",
            "",
            "Transactions: [1-9][\\d,]+ commits, [1-9][\\d,]+ aborts .*, 0 irrevocable"),
        Run.demo(jdk, engine).cleanOutput());
  }

  @ParameterizedTest
  @ValueSource(strings = {"adaptive=true", "adaptive=false"})
  void locksAndTransactionsAgree(String adaptive) throws Exception {
    assertThat(Run.demo(jdk, "FromLocks", engine, adaptive, "irrevocable=refuse").cleanOutput())
        .containsExactly(
            "Transfers before: balances 5998 and 4002, 4 refused, 0 wrong totals",
            "Transfers after:  balances 5998 and 4002, 4 refused, 0 wrong totals",
            "Buffer before: sum 250500, 0 overflows",
            "Buffer after:  sum 250500, 0 overflows",
            "Trips before: 500 seats, 500 rooms, 500 cars, 500 mails, 1500 refused",
            "Trips after:  500 seats, 500 rooms, 500 cars, 500 mails, 1500 refused");
  }

  @Test
  void audit() throws Exception {
    assertThat(Run.demo(jdk, "Audit", engine).cleanOutput())
        .containsExactly("20 audits found these totals: [10000000]");
  }

  @Test
  void philosophers() throws Exception {
    assertThat(Run.demo(jdk, "Philosophers", engine).cleanOutput())
        .endsWith("Uses of each fork: [2000, 2000, 2000, 2000, 2000]");
  }

  @Test
  void pipeline() throws Exception {
    Run run = Run.demo(jdk, "Pipeline", engine);
    assertThat(run.cleanOutput())
        .anyMatch(line -> line.matches("Timed out: \\[.+]"))
        .endsWith("The packer has stopped");
    assertThat(Pattern.compile("[rx]\\d").matcher(run.out()).results().map(MatchResult::group))
        .containsExactly("x1", "x2", "r1", "r2", "r3", "r4", "r5");
  }

  @Test
  void hotField() throws Exception {
    Run run = Run.demo(jdk, "HotField", engine, "diagnostics=report");
    assertThat(run.status()).as(run.err()).isZero();
    assertLinesMatch(
        Stream.of("Deposits: (\\d+) and \\1", "Balances: .*", "Hottest field: HotField.deposits"),
        run.out().lines());
    assertLinesMatch(
        Stream.of(
            "tacit: .* commits, .* aborts .*",
            "  HotField.deposit: .*",
            "    [\\d,]+ conflicts on HotField.deposits",
            ">> the other methods >>"),
        run.err().lines());
  }

  @Test
  void prefixSums() throws Exception {
    assertThat(Run.demo(jdk, "PrefixSums", engine).cleanOutput())
        .containsExactly("[1, 3, 6, 10, 15, 21, 28, 36, 45, 55]");
  }

  @Test
  void explicitWithoutTheAgent() throws Exception {
    assertThat(Run.java(jdk, "Explicit", "-Dtacit." + engine).cleanOutput())
        .containsExactly(
            "Checking 10, savings 0", "Transfers: {saved=1000, withdrawn=1000}", "Rounds: 2000");
  }
}
