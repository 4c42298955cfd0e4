package dev.tacit.conformance.kit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.tacit.stm.Stm;
import dev.tacit.stm.spi.Options;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/**
 * The base of every suite. A test fails if it leaves a warning that it did not expect: a body that
 * went irrevocable by mistake would pass most tests and prove nothing.
 */
public abstract class Scenario {
  /** The options that this JVM runs with. */
  protected static final Options OPTIONS = Options.parse("", System.getProperties());

  /** A probe for the transaction under test. */
  protected final Probe probe = new Probe();

  private final PrintStream standardError = System.err;
  private final ByteArrayOutputStream warnings = new ByteArrayOutputStream();

  /** For suites. */
  protected Scenario() {}

  @BeforeEach
  final void beginScenario() {
    System.setErr(new PrintStream(warnings, true, UTF_8));
    SoloTurns.takeIfAsked();
  }

  @AfterEach
  final void endScenario() {
    System.setErr(standardError);
    assertThat(takeWarnings()).as("standard error").isEmpty();
    assertThat(Stm.inTransaction()).as("left in a transaction").isFalse();
  }

  /** Returns what was written to standard error since the last call. */
  protected final String takeWarnings() {
    synchronized (warnings) {
      String text = warnings.toString(UTF_8);
      warnings.reset();
      return text;
    }
  }

  /** Asserts that the code ends in a {@link Failure}. */
  protected static void assertFails(Stm.Action<Exception> code) {
    assertThatThrownBy(code::run).isInstanceOf(Failure.class);
  }

  /** Asserts that the code is refused, with a message that has all these parts. */
  protected static void assertRefused(Stm.Action<Exception> code, String... parts) {
    assertThatThrownBy(code::run)
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContainingAll(parts);
  }

  /** Runs the body as a block, throws at its end, and catches that outside the block. */
  protected static void undone(Stm.Action<RuntimeException> body) {
    try {
      Stm.atomic(
          () -> {
            body.run();
            Failure.raise();
          });
    } catch (Failure expected) {
      return;
    }
    throw new AssertionError("The block's exception was lost");
  }

  /** Invites another thread in, so that threads interleave even on few processors. */
  @SuppressWarnings("ThreadPriorityCheck") // No test relies on it for its result.
  protected static void giveWay() {
    Thread.yield();
  }

  /** Skips a test of what {@code nonblocking=true} gives up. */
  protected static void assumeBlocking() {
    assumeFalse(OPTIONS.nonblocking(), "nonblocking=true gives this up");
  }

  /** Skips a test that needs unrelated words to have different keys. */
  protected static void assumeManyOrecs() {
    assumeFalse(OPTIONS.orecs() == 1, "all words share one orec");
  }
}
