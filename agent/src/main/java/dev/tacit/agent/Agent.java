package dev.tacit.agent;

import dev.tacit.agent.boot.Machine;
import dev.tacit.stm.internal.Installation;
import dev.tacit.stm.internal.Log;
import dev.tacit.stm.spi.Options;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import org.jspecify.annotations.Nullable;

/** The entry point of {@code -javaagent:tacit-agent.jar}. */
public final class Agent {
  private static volatile @Nullable Agent started;

  final Instrumentation instrumentation;
  final Machine machine;
  final Options options;

  private Agent(Instrumentation instrumentation, Machine machine, Options options) {
    this.instrumentation = instrumentation;
    this.machine = machine;
    this.options = options;
  }

  /** Starts the agent, or ends the process with one line that says why it cannot start. */
  public static void premain(@Nullable String arguments, Instrumentation instrumentation) {
    if (started != null) {
      Log.warn("the agent is given twice; only the first -javaagent and its options count");
      return;
    }
    try {
      if (!instrumentation.isRetransformClassesSupported()) {
        stop("add Can-Retransform-Classes: true to the manifest of the jar that holds the agent");
      }
      Machine machine = Templates.newMachine(instrumentation);
      Options options = Installation.install(machine, arguments == null ? "" : arguments);
      started = new Agent(instrumentation, machine, options);
      Dump.prepare(options);
      Templates.installBridge(machine);
      Jvm.probe();
      Class<?> missed = AtomicTransformer.findMissed(instrumentation);
      if (missed != null) {
        stop(
            missed.getName()
                + " uses @Atomic but was loaded before the agent started; put"
                + " -javaagent:tacit-agent.jar ahead of the other agents");
      }
      instrumentation.addTransformer(new AtomicTransformer(), true);
    } catch (IllegalArgumentException badOption) {
      stop(String.valueOf(badOption.getMessage()));
    } catch (IOException | ReflectiveOperationException | LinkageError | InternalError e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      stop("cannot run on Java " + Runtime.version() + "; use HotSpot 17 to 25 (" + cause + ")");
    }
  }

  /**
   * Starts the agent for an executable jar that names this class as its {@code
   * Launcher-Agent-Class}. Once started, it receives what {@link LastInLine} has asked for.
   */
  public static void agentmain(@Nullable String arguments, Instrumentation instrumentation) {
    if (started == null) {
      premain(arguments, instrumentation);
    } else {
      LastInLine.receive(instrumentation);
    }
  }

  private static void stop(String reason) {
    Log.warn(reason);
    System.exit(1);
  }

  static Agent get() {
    Agent agent = started;
    if (agent == null) {
      throw new IllegalStateException("start the JVM with -javaagent:tacit-agent.jar");
    }
    return agent;
  }
}
