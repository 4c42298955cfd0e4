package dev.tacit.agent.guard;

import dev.tacit.stm.internal.platform.Warnings;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** The entry point of {@code java -jar tacit-agent.jar}. */
public final class Command {
  private static final int MISUSE = 1;
  private static final int BAD_INPUT = 2;

  private static final String USAGE =
      """
      Usage: java -jar tacit-agent.jar guard [--class-path LIBRARIES] PATH...

      Checks the classes in each folder or jar for misuse of @Atomic. If there is none, it
      rewrites each @Atomic method in place, to throw an error when the agent is missing.

        --class-path, -cp   where to find superclasses and interfaces; these are only read

      Exits with 1 for misuse, and with 2 for input that it cannot use.
      To run a program, use java -javaagent:tacit-agent.jar instead.
      """;

  private Command() {}

  public static void main(String[] args) {
    System.exit(run(List.of(args)));
  }

  private static int run(List<String> arguments) {
    if (arguments.contains("--help") || arguments.contains("-h")) {
      System.out.print(USAGE);
      return 0;
    }
    List<Path> paths = new ArrayList<>();
    List<Path> classPath = new ArrayList<>();
    try {
      parse(arguments.iterator(), paths, classPath);
    } catch (IllegalArgumentException e) {
      Warnings.warn(String.valueOf(e.getMessage()));
      System.err.print(USAGE);
      return BAD_INPUT;
    }
    Guard.Report report = Guard.run(paths, classPath);
    report.warnings().forEach(Warnings::warn);
    report.misuses().forEach(Warnings::warn);
    report.failures().forEach(Warnings::warn);
    System.out.println(report.summary());
    if (!report.failures().isEmpty()) {
      return BAD_INPUT;
    }
    return report.misuses().isEmpty() ? 0 : MISUSE;
  }

  private static void parse(Iterator<String> words, List<Path> paths, List<Path> classPath) {
    if (!words.hasNext() || !words.next().equals("guard")) {
      throw new IllegalArgumentException("the only command is guard");
    }
    while (words.hasNext()) {
      String word = words.next();
      if (word.equals("--class-path") || word.equals("-cp")) {
        if (!words.hasNext()) {
          throw new IllegalArgumentException(word + " needs a list of folders and jars");
        }
        for (String entry : words.next().split(File.pathSeparator, -1)) {
          classPath.add(Path.of(entry));
        }
      } else if (word.startsWith("-")) {
        throw new IllegalArgumentException("there is no option " + word);
      } else if (word.isEmpty()) {
        throw new IllegalArgumentException("a path is empty; write . for the current folder");
      } else {
        paths.add(Path.of(word));
      }
    }
    if (paths.isEmpty()) {
      throw new IllegalArgumentException("name at least one folder or jar");
    }
  }
}
