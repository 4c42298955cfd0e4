package dev.tacit.examples;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The ways in which the demo and its script fail. */
class DemoIT {
  private static final String JDK = System.getProperty("java.home");

  @Test
  void failsWhenTheShopsWritesAreNotUndone() throws Exception {
    Run run = Run.demo(JDK, "nontransactional=java.util.TreeMap#put");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).contains("Rolled back: NO", "sold = ordered): NO");
  }

  @Test
  void refusesToRunWithoutTheAgent() throws Exception {
    Run run = Run.java(JDK, "Demo");
    assertThat(run.status()).isNotZero();
    assertThat(run.err()).contains("-javaagent");
    assertThat(run.out()).isEmpty();
  }

  @Test
  void aBadOptionIsOneLine() throws Exception {
    Run run = Run.demo(JDK, "engine=steam");
    assertThat(run.status()).isNotZero();
    assertThat(run.err()).hasLineCount(1).contains("steam", "wstm", "dstm");
  }

  @Test
  void anUnknownExampleListsTheKnown() throws Exception {
    Run run = Run.demo(JDK, "Shop");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("no example 'Shop'", "Philosophers");
  }

  @Test
  void aWrongJavaHomeIsNamed() throws Exception {
    Run run = Run.demo(Run.ROOT.resolve("docs").toString());
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("docs/bin/java", "JAVA_HOME");
  }
}
