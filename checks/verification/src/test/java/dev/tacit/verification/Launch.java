package dev.tacit.verification;

import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectMethod;

import java.io.PrintWriter;
import java.lang.reflect.Method;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** Runs tests without Maven. Arguments are {@code SomeTest} or {@code SomeTest#method}. */
public final class Launch {
  /** The exit status when tests ran and an assertion failed. Any other trouble gives 1. */
  static final int RED = 3;

  private static final int FRAMES = 12;

  private Launch() {}

  public static void main(String[] names) throws ClassNotFoundException {
    LauncherDiscoveryRequestBuilder request = LauncherDiscoveryRequestBuilder.request();
    for (String name : names) {
      request.selectors(select(name));
    }
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    LauncherFactory.create().execute(request.build(), listener, new Progress());
    TestExecutionSummary summary = listener.getSummary();
    summary.printFailuresTo(new PrintWriter(System.out, true, Charset.defaultCharset()), FRAMES);
    if (summary.getFailures().stream().anyMatch(f -> f.getException() instanceof AssertionError)) {
      System.exit(RED);
    }
    System.exit(summary.getFailures().isEmpty() && summary.getTestsSucceededCount() > 0 ? 0 : 1);
  }

  static DiscoverySelector select(String name) throws ClassNotFoundException {
    String[] parts = name.split("#", 2);
    Class<?> type = Class.forName(Launch.class.getPackageName() + "." + parts[0]);
    if (parts.length == 1) {
      return selectClass(type);
    }
    Method method =
        Arrays.stream(type.getDeclaredMethods())
            .filter(candidate -> candidate.getName().equals(parts[1]))
            .findAny()
            .orElseThrow(() -> new IllegalArgumentException("There is no test " + name));
    return selectMethod(type, method);
  }

  private static final class Progress implements TestExecutionListener {
    private long start;

    @Override
    public void executionStarted(TestIdentifier test) {
      start = System.nanoTime();
      if (!test.isTest() && test.getParentId().isPresent()) {
        System.out.println(test.getDisplayName());
      }
    }

    @Override
    public void executionFinished(TestIdentifier test, TestExecutionResult result) {
      if (test.isTest()) {
        double seconds = (System.nanoTime() - start) / 1e9;
        System.out.printf("  %s %s, %.1f s%n", result.getStatus(), test.getDisplayName(), seconds);
      }
    }
  }
}
