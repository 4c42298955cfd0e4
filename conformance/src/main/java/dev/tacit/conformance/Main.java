package dev.tacit.conformance;

import dev.tacit.stm.spi.Engine;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Runs the conformance suite on the engines and contention managers on the class path. */
public final class Main {
  private static final String USAGE =
      """
      Usage: java -cp tacit-agent.jar:tacit-conformance.jar:yours.jar dev.tacit.conformance.Main [flags]
        --engine=NAME   test this engine; may be repeated (default: all on the class path)
        --manager=NAME  test this contention manager; may be repeated (default: all)
        --only=NAME     run only this suite, such as WriteSkewTest
        --everything    run every suite under every manager and on every JDK
      The environment variable TACIT_TEST_JDKS lists the homes of further JDKs to test on.""";

  private final List<String> engineNames = new ArrayList<>();
  private final List<String> managerNames = new ArrayList<>();
  private String only = "";
  private boolean everything;

  private Main() {}

  /** Exits with 0 if all tests pass, 1 if any fails, and 2 after a mistake in the command. */
  public static void main(String[] args) throws IOException {
    if (List.of(args).contains("--help")) {
      System.out.println(USAGE);
      return;
    }
    try {
      if (ClassLoader.getSystemResource("dev/tacit/agent/Agent.class") == null) {
        throw new IllegalArgumentException("tacit-agent.jar is not on the class path");
      }
      Main main = new Main();
      List.of(args).forEach(main::parse);
      System.exit(main.run() ? 0 : 1);
    } catch (IllegalArgumentException mistake) {
      System.err.println(mistake.getMessage() + System.lineSeparator() + USAGE);
      System.exit(2);
    }
  }

  private void parse(String argument) {
    int split = argument.indexOf('=') + 1;
    String value = argument.substring(split);
    switch (split == 0 ? argument : argument.substring(0, split)) {
      case "--engine=" -> engineNames.add(known("engine", value, namesOfEngines()));
      case "--manager=" -> managerNames.add(known("manager", value, Plan.managers()));
      case "--only=" -> only = value;
      case "--everything" -> everything = true;
      default -> throw new IllegalArgumentException("Unknown argument " + argument);
    }
  }

  private static List<String> namesOfEngines() {
    return Plan.engines().stream().map(Engine::name).toList();
  }

  private static String known(String kind, String name, List<String> names) {
    if (!names.contains(name)) {
      throw new IllegalArgumentException(
          "No %s is called '%s'; the class path has %s. Is yours listed in META-INF/services?"
              .formatted(kind, name, String.join(", ", names)));
    }
    return name;
  }

  private boolean run() throws IOException {
    List<Engine> engines =
        Plan.engines().stream()
            .filter(engine -> engineNames.isEmpty() || engineNames.contains(engine.name()))
            .toList();
    List<String> managers = managerNames.isEmpty() ? Plan.managers() : managerNames;
    List<Combination> plan =
        everything
            ? Plan.everything(engines, managers, Jdk.available())
            : Plan.standard(engines, managers, Jdk.available());
    if (!only.isEmpty()) {
      plan = plan.stream().flatMap(combination -> combination.narrowedTo(only).stream()).toList();
    }
    if (plan.isEmpty()) {
      throw new IllegalArgumentException("No suite called '" + only + "' runs on these JDKs");
    }
    int passed = 0;
    int failed = 0;
    for (CompletableFuture<Outcome> pending :
        new Forks(System.getProperty("java.class.path"), only).start(plan)) {
      Outcome outcome = pending.join();
      passed += outcome.passed().size();
      failed += outcome.failures().size();
      System.out.println(outcome.report());
    }
    System.out.println(passed + " passed, " + failed + " failed");
    return failed == 0;
  }
}
