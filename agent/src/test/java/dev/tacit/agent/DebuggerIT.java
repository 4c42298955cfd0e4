package dev.tacit.agent;

import static com.sun.jdi.request.StepRequest.STEP_INTO;
import static com.sun.jdi.request.StepRequest.STEP_OVER;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A debugger sees a transaction as it would see plain code. */
class DebuggerIT {
  private static final Path SOURCE = Path.of("src/test/programs/debuggee/debuggee/Bank.java");
  private static final Path CLASSES = Jdk.OUTPUT.resolve("debuggee");

  /** Lets a debugger attach, on a port of this machine's own. None does. */
  private static final String DEBUGGABLE =
      "-agentlib:jdwp=transport=dt_socket,server=y,suspend=n,quiet=y,address=127.0.0.1:0";

  @BeforeAll
  static void compile() {
    List<String> arguments =
        List.of(
            "-g",
            "--release",
            "17",
            "-cp",
            Jdk.AGENT.toString(),
            "-d",
            CLASSES.toString(),
            SOURCE.toString());
    Jdk.Run javac = Jdk.running().run("javac", arguments);
    assertThat(javac.status()).as(javac.err()).isZero();
  }

  static List<Jdk> jdks() {
    return Jdk.all();
  }

  static Stream<Arguments> setups() {
    List<Jdk> all = Jdk.all();
    return Stream.of(
        Arguments.of(all.get(0), "engine=dstm"),
        Arguments.of(all.get(all.size() - 1), "engine=wstm"));
  }

  @ParameterizedTest
  @MethodSource("setups")
  void breakpointsShowLocalsAndWrittenFieldsAndRollbackWorks(Jdk jdk, String engine)
      throws Exception {
    try (Debugger debugger = new Debugger(jdk, engine, CLASSES, SOURCE, "debuggee.Bank")) {
      debugger.breakAt("first", "credit", "constructor", "check", "lambda");

      assertThat(debugger.resume()).as("outside a transaction").isEqualTo("credit");
      assertThat(debugger.resume()).isEqualTo("first");
      assertThat(debugger.numbers())
          .isEqualTo(Map.of("amount", 20L, "this.from", 100L, "this.to", 1L));
      assertThat(debugger.resume()).isEqualTo("credit");
      assertThat(debugger.numbers()).isEqualTo(Map.of("sum", 20L, "this.from", 78L, "this.to", 1L));
      assertThat(debugger.resume()).isEqualTo("constructor");
      assertThat(debugger.resume()).isEqualTo("check");
      assertThat(debugger.numbers())
          .isEqualTo(Map.of("amount", 20L, "fee", 2L, "this.from", 78L, "this.to", 21L));
      for (String line : List.of("first", "credit", "constructor", "check")) {
        assertThat(debugger.resume()).isEqualTo(line);
      }
      assertThat(debugger.numbers()).containsEntry("this.from", -472L);
      assertThat(debugger.resume()).isEqualTo("lambda");
      assertThat(debugger.numbers()).containsEntry("bonus", 3L);
      assertThat(debugger.places()).as("one place for each line").hasSize(5);

      assertThat(debugger.resume()).isEqualTo("end");
      // An older JDK's launcher passes a flag of which a newer one warns.
      assertThat(debugger.output().lines().filter(line -> !line.contains("-Xdebug")))
          .containsExactly("overdrawn by 472", "78 24 1");
    }
  }

  @ParameterizedTest
  @MethodSource("jdks")
  void stepsFollowTheSource(Jdk jdk) throws Exception {
    try (Debugger debugger = new Debugger(jdk, "", CLASSES, SOURCE, "debuggee.Bank")) {
      debugger.breakAt("first");
      debugger.resume();
      assertThat(debugger.step(STEP_OVER)).isEqualTo("withdrawal");
      assertThat(debugger.step(STEP_INTO)).isEqualTo("call");
      assertThat(debugger.step(STEP_INTO)).isEqualTo("credit");
      assertThat(debugger.numbers()).containsEntry("sum", 20L);
      assertThat(debugger.step(STEP_OVER)).isEqualTo("credited");
      assertThat(debugger.step(STEP_OVER)).isIn("call", "entry");
    }
  }

  @Test
  void optionThatKeepsTransactionsInTheEngineIsNamed() {
    Jdk.Run run =
        Jdk.running()
            .java("races=fail", List.of(DEBUGGABLE, "-cp", CLASSES.toString(), "debuggee.Bank"));
    assertThat(run.err()).contains("breakpoints", "races").hasLineCount(1);
    assertThat(run.out().lines()).endsWith("78 24 1");
  }

  /**
   * The newest JDK has the most cases. Those that test the message for a null which a call returned
   * do not apply, nor the one in which a store that fails has been saved for undoing.
   */
  @Test
  void methodsThatServeAsTheirOwnTwinsAgreeWithPlainJava() {
    Jdk jdk = Collections.max(Jdk.all(), Comparator.comparingInt(Jdk::version));
    List<Integer> releases = jdk.releases();
    String cases = jdk.cases(releases.get(releases.size() - 1)).toString();
    Jdk.Run run =
        jdk.java(
            "irrevocable=refuse",
            List.of(
                DEBUGGABLE, "-XX:TieredStopAtLevel=1", "-Xmx192m", "harness.Differential", cases));
    assertThat(run.err()).isEmpty();
    assertThat(
            run.out()
                .lines()
                .filter(
                    line ->
                        !line.endsWith("\t")
                            && !line.matches(
                                "\\w+ (NullCases\\.|CallCases.failsToUnboxNull|\\w*RunCases.failsToStoreAnotherType).*")))
        .containsExactly("finished");
  }
}
