package dev.tacit.conformance;

import static java.util.stream.Collectors.joining;

import dev.tacit.conformance.kit.SoloTurns;
import dev.tacit.conformance.kit.Steps;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One JVM's worth of tests.
 *
 * @param options Tacit's options, as {@code key=value,key=value}
 * @param optimized whether the optimizing compiler runs, which costs a short run a third more
 */
record Combination(Jdk jdk, Launch launch, String options, List<Group> groups, boolean optimized) {
  /** How the JVM starts. */
  enum Launch {
    AGENT(""),
    SOLO_TURNS(" in solo turns"),
    NO_AGENT(" without the agent");

    private final String label;

    Launch(String label) {
      this.label = label;
    }
  }

  /** Returns the same tests on another JDK, with or without the optimizing compiler. */
  Combination on(Jdk other, boolean optimizing) {
    return new Combination(other, launch, options, groups, optimizing);
  }

  /** Returns this combination with further groups. */
  Combination with(Group... more) {
    List<Group> all = Stream.concat(groups.stream(), Stream.of(more)).toList();
    return new Combination(jdk, launch, options, all, optimized);
  }

  /** Returns this combination with only the group that has the suite, if it has that group. */
  Optional<Combination> narrowedTo(String suite) {
    return groups.stream()
        .filter(group -> group.has(suite))
        .findFirst()
        .map(group -> new Combination(jdk, launch, options, List.of(group), optimized));
  }

  /** Returns the command line, less the file for the results. */
  List<String> command(Path agent, String classPath, String only) {
    List<String> command = new ArrayList<>(List.of(jdk.java().toString(), "-XX:+UseSerialGC"));
    if (launch != Launch.NO_AGENT) {
      command.add("-javaagent:" + agent);
    }
    if (launch == Launch.SOLO_TURNS) {
      command.add("-D" + SoloTurns.PROPERTY + "=true");
    }
    if (groups.contains(Group.VIRTUAL)) {
      command.add("-Djdk.virtualThreadScheduler.parallelism=1");
      command.add("-Djdk.virtualThreadScheduler.maxPoolSize=1");
      command.addAll(List.of("-Xms256m", "-Xmx256m"));
    } else {
      command.addAll(List.of("-Xms256m", "-Xmx768m"));
    }
    if (groups.equals(List.of(Group.CONTENTION))
        || groups.equals(List.of(Group.STOP))
        || groups.contains(Group.STALLS)
        || groups.contains(Group.HANDOFF)) {
      command.add("-D" + Steps.PROPERTY + "=true");
    }
    if (!optimized) {
      command.add("-XX:TieredStopAtLevel=1");
    }
    for (String option : options.split(",", -1)) {
      command.add("-Dtacit." + option);
    }
    command.addAll(List.of("-XX:+ExitOnOutOfMemoryError", "-cp", classPath));
    command.add(Runner.class.getName());
    command.add(groups.stream().map(Group::name).collect(joining(",")));
    command.add(only);
    return command;
  }

  @Override
  public String toString() {
    String labels = groups.stream().map(Group::label).collect(joining(" ", " [", "]"));
    return options + launch.label + " on JDK " + jdk.feature() + labels;
  }
}
