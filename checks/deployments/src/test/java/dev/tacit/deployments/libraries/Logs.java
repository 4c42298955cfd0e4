package dev.tacit.deployments.libraries;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.SimpleFormatter;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.ThreadContext;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** Logs and counts in a transaction whose first attempt is dropped, and whose second throws. */
public final class Logs {
  private static final org.slf4j.Logger SLF4J = LoggerFactory.getLogger("slf4j");
  private static final org.apache.logging.log4j.Logger LOG4J = LogManager.getLogger("log4j");
  private static final java.util.logging.Logger JUL = java.util.logging.Logger.getLogger("jul");
  private static final System.Logger SYSTEM = System.getLogger("jul");

  private final MeterRegistry meters = new SimpleMeterRegistry();
  private final List<String> cart = new ArrayList<>();
  private final int[] counts = {0};
  private final Object unasked =
      new Object() {
        @Override
        public String toString() {
          throw new AssertionError("a disabled line was formatted");
        }
      };

  public static void main(String[] arguments) {
    JUL.setUseParentHandlers(false);
    JUL.addHandler(new Printer());
    Logs logs = new Logs();
    MDC.put("user", "outer");
    try {
      logs.order();
    } catch (CancellationException expected) {
      SLF4J.info("after {}", logs.cart);
    }
    System.out.printf(
        "counted %.0f, timed %d, summed %.0f, %d irrevocable%n",
        logs.meters.counter("orders", "kind", "tea").count(),
        logs.meters.timer("time").count(),
        logs.meters.summary("sizes").totalAmount(),
        Stm.stats().irrevocables());
    logs.signIn();
    logs.print();
  }

  @Atomic
  private void order() {
    cart.add("tea");
    counts[0]++;
    disabled();
    if (LogManager.getLogger() != LogManager.getLogger(Logs.class)) {
      throw new AssertionError("the logger is not named for its caller");
    }
    SLF4J.info("plain {} {}", cart, counts); // line: slf4j
    MDC.put("user", "inner");
    ThreadContext.put("user", "other");
    SLF4J.atWarn().addArgument(cart).addArgument(cart::size).log("fluent {} {}");
    LOG4J.error("plain {} {}", cart, 1); // line: log4j
    LOG4J.error("supplied {}", () -> cart);
    LOG4J.atError().log("fluent {}", cart);
    MDC.remove("user");
    ThreadContext.remove("user");
    JUL.log(Level.INFO, "plain {0}", cart);
    JUL.warning(() -> "supplied " + cart);
    SYSTEM.log(System.Logger.Level.INFO, "system {0} {1}", cart, 2);
    Undo.after(() -> SLF4J.info("undone"));
    meters.counter("orders", "kind", "tea").increment();
    meters.timer("time").record(Duration.ofMillis(1));
    meters.timer("time").record(this::disabled);
    meters.summary("sizes").record(cart.size());
    cart.add("milk");
    Stm.retryFor(Duration.ofMillis(1));
    throw new CancellationException("undo");
  }

  private void disabled() {
    SLF4J.trace("{}", unasked);
    SLF4J.atTrace().log("{}", unasked);
    LOG4J.debug("{}", unasked);
    JUL.log(Level.FINE, "{0}", unasked);
    JUL.fine(unasked::toString);
    SYSTEM.log(System.Logger.Level.DEBUG, "{0}", unasked);
  }

  @Atomic
  private void signIn() {
    SLF4J.info("unknown");
    MDC.put("user", "kept");
    SLF4J.info("known");
  }

  @Atomic
  private void print() {
    MDC.put("other", "thing");
    SLF4J.info("first");
    Stm.irrevocable();
    System.out.println("second");
    SLF4J.info("third");
    System.out.println("fourth");
  }

  private static final class Printer extends Handler {
    @Override
    public void publish(LogRecord line) {
      System.out.println(
          "jul " + line.getSourceMethodName() + " " + new SimpleFormatter().formatMessage(line));
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
  }
}
