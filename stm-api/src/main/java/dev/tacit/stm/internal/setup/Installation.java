package dev.tacit.stm.internal.setup;

import dev.tacit.stm.internal.heap.HeapChoice;
import dev.tacit.stm.spi.Heap;
import dev.tacit.stm.spi.Options;
import org.jspecify.annotations.Nullable;

/** The JVM's one runtime: set up by the agent, or else from system properties at first use. */
public final class Installation {
  /** Set by the agent, so that another class loader's copy of this class can notice it. */
  private static final String AGENT_PROPERTY = "dev.tacit.agent";

  private static volatile @Nullable Domain domain;
  private static volatile boolean hasAgent;

  private Installation() {}

  /**
   * Starts the runtime for the agent.
   *
   * @throws IllegalArgumentException with the one line to print
   */
  public static synchronized Options install(Heap agentHeap, @Nullable String arguments) {
    if (domain != null || !HeapChoice.offer(agentHeap)) {
      throw new IllegalArgumentException(
          "Tacit is running already; give -javaagent:tacit-agent.jar once, before any agent that"
              + " uses it");
    }
    Options options = Options.parse(arguments == null ? "" : arguments, System.getProperties());

    domain = new Domain(options, ClassLoader.getSystemClassLoader());
    hasAgent = true;
    System.setProperty(AGENT_PROPERTY, "installed");
    return options;
  }

  /** Returns the runtime. */
  public static Domain domain() {
    Domain current = domain;
    return current != null ? current : startWithoutAgent();
  }

  public static void requireAgent() {
    if (!hasAgent) {
      throw missingAgent();
    }
  }

  public static IllegalStateException missingAgent() {
    rejectSecondCopy();
    return new IllegalStateException(
        "Tacit's agent is not running, so @Atomic and Stm.atomic would not protect anything."
            + " Start the JVM with -javaagent:path/to/tacit-agent.jar");
  }

  private static synchronized Domain startWithoutAgent() {
    Domain current = domain;
    if (current == null) {
      rejectSecondCopy();
      Options options = Options.parse("", System.getProperties());
      current = new Domain(options, Installation.class.getClassLoader());
      domain = current;
    }
    return current;
  }

  /** Fails if the agent serves another class loader's copy of this class. */
  public static void rejectSecondCopy() {
    if (domain == null && System.getProperty(AGENT_PROPERTY) != null) {
      throw new IllegalStateException(
          "Class loader "
              + Installation.class.getClassLoader()
              + " has its own copy of Tacit's API, which the agent does not serve. Remove that"
              + " copy (Maven scope 'provided'), or let the loader delegate dev.tacit to its"
              + " parent");
    }
  }
}
