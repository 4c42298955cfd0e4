package dev.tacit.deployments.frameworks;

import groovy.lang.GroovyClassLoader;
import java.io.IOException;

/** Runs one {@code @Atomic} method as static Groovy and as dynamic, and prints how each ends. */
public final class Scripted {
  private static final String TILL =
      """
      %s class Till implements Runnable {
        long total
        List<String> sales = []

        void add(long amount) { total += amount }

        @dev.tacit.stm.Atomic void run() {
          sales.add('tea')
          add(5)
          if (total > 5) throw new IllegalStateException('The till is full')
        }

        String toString() { "$total $sales" }
      }
      """;

  private Scripted() {}

  public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
    for (String annotation : new String[] {"@groovy.transform.CompileStatic", ""}) {
      try (GroovyClassLoader loader = new GroovyClassLoader()) {
        Class<?> type = loader.parseClass(TILL.formatted(annotation));
        Runnable till = (Runnable) type.getConstructor().newInstance();
        try {
          till.run();
          till.run();
        } catch (RuntimeException e) {
          System.out.println(till + ": " + e.getMessage());
        }
      }
    }
  }
}
