package cases;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.*;

public class ControlCases {
  int count;
  final List<String> log = new ArrayList<>();

  class Resource implements AutoCloseable {
    @Override
    public void close() throws IOException {
      log.add("closed");
      throw new IOException("close " + log.size());
    }
  }

  static class Detailed extends RuntimeException {
    final List<String> details = new ArrayList<>();

    @Override
    public String getMessage() {
      return "details " + details;
    }
  }

  private synchronized int locked(int n) {
    if (n < 0) {
      throw new IllegalArgumentException("negative");
    }
    return count += n;
  }

  private static synchronized long lockedStatic(long n) {
    return n + 1;
  }

  public Object longLoops() {
    outer:
    for (int i = 0; i < 70; i++) {
      int j = 0;
      do {
        if (j == 60) {
          continue outer;
        }
        count += i ^ j;
      } while (++j < 100);
    }
    return count;
  }

  public Object loopsWhoseStateIsOnTheHeap() {
    StringBuilder text = new StringBuilder();
    while (text.length() < 9000) {
      text.append('x');
    }
    while (count < 9000) {
      count++;
    }
    return text.length();
  }

  public Object switches() {
    for (String word : "one two Aa BB".split(" ")) {
      switch (word) {
        case "Aa":
          count += 10;
          break;
        case "one":
          count++;
          // fall through
        default:
          count *= 3;
      }
    }
    return count;
  }

  @SuppressWarnings("finally")
  public Object finallyBlocks() {
    try {
      try {
        count++;
        throw new IllegalStateException("inner");
      } catch (IllegalStateException | IllegalArgumentException e) {
        log.add(e.getMessage());
        throw e;
      } finally {
        count *= 5;
      }
    } finally {
      return count;
    }
  }

  public Object monitorsWhenHot() {
    synchronized (log) {
      try {
        locked(-1);
      } catch (IllegalArgumentException e) {
        synchronized (this) {
          log.add(e.getMessage());
        }
      }
    }
    return locked(2) + lockedStatic(3);
  }

  public Object exceptionsCanBeInspected() {
    Throwable made = new UncheckedIOException("outer", new IOException("inner"));
    return made + " " + made.getCause() + made.getStackTrace()[0].getLineNumber()
        + new NullPointerException().getMessage();
  }

  public Object failsWithSuppressed() throws IOException {
    try (Resource first = new Resource(); Resource second = new Resource()) {
      return Integer.parseInt("not a number");
    }
  }

  public Object failsWithCheckedException() throws IOException {
    count++;
    throw new IOException("count " + count, new Error("cause"));
  }

  public Object failsWithWhatItBuilt() {
    Detailed detailed = new Detailed();
    detailed.details.add("count " + ++count);
    detailed.initCause(new NoSuchElementException());
    throw detailed;
  }

  public Object failsToThrowNull() {
    throw null;
  }

  public Object failsAnAssertion() {
    assert count > 0 : "count is " + count;
    return count;
  }

  public Object failsInTheJdk() {
    log.add("one");
    return log.get(1);
  }

  public Object failsOnConcurrentModification() {
    log.addAll(Arrays.asList("a", "b", "c"));
    for (String each : log) {
      log.remove(each);
    }
    return log;
  }
}
