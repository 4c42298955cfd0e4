package dev.tacit.deployments;

import java.nio.file.Path;

/** A JDK and the agent's options: one cell of the {@link Matrix}. */
record Setup(Path jdk, int release, String options) {
  /** Returns the {@code -javaagent} flag, with any further options. */
  String agentFlag(String... more) {
    String rest = more.length == 0 ? "" : "," + String.join(",", more);
    return "-javaagent:" + Jars.AGENT + "=" + options + rest;
  }

  /** Starts a command line that has the agent. */
  Launch withAgent(String... moreOptions) {
    return java().flags(agentFlag(moreOptions));
  }

  /** Starts a command line that has nothing yet. */
  Launch java() {
    return new Launch(jdk);
  }

  @Override
  public String toString() {
    return "JDK " + release + ", " + options;
  }
}
