package dev.tacit.agent.guard;

import dev.tacit.agent.load.Outline;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Checks compiled classes for misuse of {@code @Atomic}, and gives each such method a {@linkplain
 * Tripwires tripwire}. It reads, checks and rewrites everything in memory first, and touches no
 * file unless all of that went well.
 */
public final class Guard {
  /**
   * What a run found, in lines for the user.
   *
   * @param misuses annotations that cannot work
   * @param failures files that cannot be read or written
   * @param warnings what was not checked
   */
  public record Report(
      List<String> misuses, List<String> failures, List<String> warnings, String summary) {}

  private final List<Compiled> classes = new ArrayList<>();
  private final Map<Input, Map<String, byte[]>> changes = new LinkedHashMap<>();
  private final Set<String> misuses = new LinkedHashSet<>();
  private final List<String> failures = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  private Guard() {}

  /** Guards these folders and jars. Their classes' ancestors may also be on the class path. */
  public static Report run(List<Path> paths, List<Path> classPath) {
    Guard guard = new Guard();
    paths.stream().distinct().forEach(guard::read);
    guard.check(classPath);
    guard.rewrite();
    String summary =
        guard.misuses.isEmpty() && guard.failures.isEmpty()
            ? guard.write()
            : "No file was changed.";
    return new Report(List.copyOf(guard.misuses), guard.failures, guard.warnings, summary);
  }

  private void read(Path path) {
    try {
      Input input = Input.at(path);
      List<String> names = input.names();
      List<String> classFiles = names.stream().filter(Input::isClassFile).toList();
      List<String> jars = names.stream().filter(name -> name.endsWith(".jar")).toList();
      if (!jars.isEmpty()) {
        warnings.add(path + " holds jars, which guard opens only if they are named: " + some(jars));
      } else if (classFiles.isEmpty()) {
        warnings.add(path + " holds no class files");
      }
      input.read(classFiles).forEach((name, bytes) -> parse(input, name, bytes));
    } catch (IOException | UncheckedIOException e) {
      failures.add(path + " cannot be read: " + Refusal.describe(e));
    }
  }

  private void parse(Input input, String name, byte[] bytes) {
    try {
      Compiled compiled = Compiled.parse(input, name, bytes);
      if (!Outline.isTacits(compiled.outline().name())) {
        classes.add(compiled);
      }
    } catch (Refusal e) {
      failures.add(input.locate(name) + " cannot be read: " + e.getMessage());
    }
  }

  private void check(List<Path> classPath) {
    try (Hierarchy hierarchy = new Hierarchy(classes, classPath)) {
      for (Compiled compiled : classes) {
        try {
          for (Outline.Method method : compiled.outline().methodsToRewrite()) {
            String fault = method.fault();
            if (fault != null) {
              misuses.add(compiled.input().path() + ": " + method + " " + fault);
            }
          }
          for (String dropped : hierarchy.droppedBy(compiled)) {
            misuses.add(compiled.input().path() + ": " + dropped);
          }
        } catch (RuntimeException e) {
          failures.add(compiled.location() + " cannot be checked: " + Compiled.DAMAGED);
        }
      }
      if (!hierarchy.missing().isEmpty()) {
        warnings.add(
            "cannot check overrides of types that are not on the class path: "
                + some(hierarchy.missing()));
      }
    } catch (IOException e) {
      failures.add("the class path cannot be read: " + Refusal.describe(e));
    }
  }

  private void rewrite() {
    for (Compiled compiled : classes) {
      try {
        byte[] guarded = Tripwires.add(compiled);
        if (guarded != null) {
          changes
              .computeIfAbsent(compiled.input(), input -> new LinkedHashMap<>())
              .put(compiled.name(), guarded);
        }
      } catch (Refusal e) {
        failures.add(compiled.location() + " cannot be guarded: " + e.getMessage());
      }
    }
    changes.forEach(
        (input, files) -> {
          try {
            input.checkReplaceable(files.keySet());
          } catch (IOException e) {
            failures.add(input.path() + " cannot be guarded: " + Refusal.describe(e));
          }
        });
  }

  private String write() {
    int rewritten = 0;
    for (Map.Entry<Input, Map<String, byte[]>> change : changes.entrySet()) {
      try {
        change.getKey().replace(change.getValue());
        rewritten += change.getValue().size();
      } catch (IOException e) {
        failures.add(change.getKey().path() + " cannot be written: " + Refusal.describe(e));
        return "Each file is either guarded or as it was.";
      }
    }
    int methods = classes.stream().mapToInt(c -> c.outline().methodsToRewrite().size()).sum();
    return "Classes checked: %s, rewritten: %s. @Atomic methods guarded: %s."
        .formatted(classes.size(), rewritten, methods);
  }

  private static String some(List<String> names) {
    return names.get(0) + (names.size() > 1 ? " and " + (names.size() - 1) + " more" : "");
  }
}
