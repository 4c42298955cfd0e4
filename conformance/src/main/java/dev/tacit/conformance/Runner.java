package dev.tacit.conformance;

import static org.junit.platform.engine.discovery.DiscoverySelectors.selectPackage;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.ClassNameFilter;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.EngineFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/**
 * The main class of a forked JVM. It writes a line for each test, such as {@code SUCCESSFUL
 * WriteSkewTest.name}, to the results file, and the details of failures to standard output.
 */
final class Runner implements TestExecutionListener {
  /** Starts the line that precedes each test, so that a crash can be laid at its door. */
  static final String STARTED = "STARTED ";

  /** Only a hang takes this long. It may hold up all later tests, so it ends the JVM. */
  private static final long HANG_SECONDS = Long.getLong("conformance.hang", 60);

  private static final Map<String, String> CONFIGURATION =
      Map.of(
          "jqwik.database", "",
          "jqwik.reporting.onlyfailures", "true",
          "junit.jupiter.testclass.order.default", "org.junit.jupiter.api.ClassOrderer$ClassName");

  private static final Logger JQWIK_LOG = Logger.getLogger("net.jqwik");

  private final PrintWriter results;
  private volatile String running = "start-up";
  private volatile long since = System.nanoTime();

  private Runner(PrintWriter results) {
    this.results = results;
  }

  /** Takes the groups, the one suite to run or an empty string, and the results file. */
  public static void main(String[] args) throws IOException {
    JQWIK_LOG.setLevel(Level.WARNING);
    List<Group> groups = Stream.of(args[0].split(",", -1)).map(Group::valueOf).toList();
    LauncherDiscoveryRequestBuilder request =
        LauncherDiscoveryRequestBuilder.request()
            .selectors(groups.stream().map(group -> selectPackage(group.packageName())).toList())
            .filters(
                ClassNameFilter.includeClassNamePatterns(
                    args[1].isEmpty() ? ".*Test" : ".*\\." + Pattern.quote(args[1])))
            .configurationParameters(CONFIGURATION);
    if (!groups.contains(Group.RANDOM)) {
      request.filters(EngineFilter.includeEngines("junit-jupiter"));
    }
    try (PrintWriter results = new PrintWriter(Files.newBufferedWriter(Path.of(args[2])), true)) {
      Runner runner = new Runner(results);
      Thread watchdog = new Thread(runner::watch, "watchdog");
      watchdog.setDaemon(true);
      watchdog.start();
      LauncherFactory.create().execute(request.build(), runner);
    }
    System.exit(0);
  }

  @Override
  public void executionStarted(TestIdentifier test) {
    running = nameOf(test);
    since = System.nanoTime();
    results.println(STARTED + running);
  }

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    boolean failed = result.getStatus() == TestExecutionResult.Status.FAILED;
    if (test.isTest() || failed) {
      results.println(result.getStatus() + " " + nameOf(test));
    }
    if (failed) {
      System.out.println(nameOf(test) + " failed:");
      result.getThrowable().ifPresent(Runner::print);
    }
  }

  /** Prints a stack trace without the frames of the test framework. */
  private static void print(Throwable thrown) {
    for (Throwable link = thrown; link != null; link = link.getCause()) {
      System.out.println((link == thrown ? "" : "Caused by: ") + link);
      print(link.getStackTrace());
    }
  }

  private static void print(StackTraceElement[] trace) {
    Stream.of(trace)
        .takeWhile(frame -> !frame.getClassName().matches("(org.junit.platform|net.jqwik).*"))
        .filter(frame -> !frame.getClassName().startsWith("java.lang.invoke."))
        .limit(30)
        .forEachOrdered(frame -> System.out.println("\tat " + frame));
  }

  private static String nameOf(TestIdentifier test) {
    if (test.getSource().orElse(null) instanceof MethodSource method) {
      String name = method.getJavaClass().getSimpleName() + "." + method.getMethodName();
      return test.getDisplayName().startsWith("[") ? name + " " + test.getDisplayName() : name;
    }
    return test.getDisplayName();
  }

  private void watch() {
    try {
      while (System.nanoTime() - since < TimeUnit.SECONDS.toNanos(HANG_SECONDS)) {
        TimeUnit.SECONDS.sleep(1);
      }
    } catch (InterruptedException e) {
      return;
    }
    try {
      results.println(TestExecutionResult.Status.FAILED + " " + running);
      System.out.println(running + " hangs, so the tests after it were not run:");
      Thread.getAllStackTraces().forEach(Runner::printIfOurs);
    } finally {
      Runtime.getRuntime().halt(1);
    }
  }

  private static void printIfOurs(Thread thread, StackTraceElement[] trace) {
    if (thread != Thread.currentThread()
        && Stream.of(trace).anyMatch(frame -> frame.getClassName().startsWith("dev.tacit."))) {
      System.out.println(thread.getName() + " " + thread.getState());
      print(trace);
    }
  }
}
