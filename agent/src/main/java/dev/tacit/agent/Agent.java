package dev.tacit.agent;

import dev.tacit.agent.boot.Machine;
import dev.tacit.agent.boundary.Boundary;
import dev.tacit.agent.classes.ClassInitializer;
import dev.tacit.agent.codegen.Dump;
import dev.tacit.agent.debug.Debugging;
import dev.tacit.agent.guard.Command;
import dev.tacit.agent.jvm.Environment;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.load.EarlyClasses;
import dev.tacit.agent.tools.LastInLine;
import dev.tacit.stm.internal.platform.Warnings;
import dev.tacit.stm.internal.setup.Installation;
import dev.tacit.stm.spi.Options;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;

/** The entry point of {@code -javaagent:tacit-agent.jar}. */
public final class Agent {
  private Agent() {}

  /** Starts the agent, or ends the process with one line that says why it cannot start. */
  public static void premain(@Nullable String arguments, Instrumentation instrumentation) {
    if (Environment.isInstalled()) {
      Warnings.warn("the agent is given twice; only the first -javaagent and its options count");
      return;
    }
    try {
      if (!instrumentation.isRetransformClassesSupported()) {
        stop("add Can-Retransform-Classes: true to the manifest of the jar that holds the agent");
      }
      EarlyClasses early = new EarlyClasses(instrumentation);
      Machine machine = Templates.newMachine(instrumentation);
      Options options = Installation.install(machine, arguments == null ? "" : arguments);
      new Environment(instrumentation, machine, options).install();
      Dump.prepare(options);
      Templates.installBridge(machine);
      Jvm.probe();
      Debugging debugging = Debugging.isPossible() ? Debugging.prepare(instrumentation) : null;
      early.startTransforming();
      if (debugging != null) {
        debugging.start(instrumentation);
      }
      initializeEntries();
    } catch (IllegalArgumentException badSetUp) {
      stop(String.valueOf(badSetUp.getMessage()));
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
    if (Environment.isInstalled()) {
      LastInLine.receive(instrumentation);
    } else if (!isCommand()) {
      premain(arguments, instrumentation);
    }
  }

  /** Tells whether the executable jar is the agent's own, whose command needs no agent. */
  private static boolean isCommand() {
    try (JarFile jar = new JarFile(System.getProperty("java.class.path"), false)) {
      Manifest manifest = jar.getManifest();
      return manifest != null
          && Command.class.getName().equals(manifest.getMainAttributes().getValue("Main-Class"));
    } catch (IOException notOneJar) {
      return false;
    }
  }

  /**
   * Initializes what a program can reach before any check for room on its stack: an overflow in an
   * initializer is for good. Loading {@code Blocks} also takes the rewriter through its first run.
   */
  private static void initializeEntries() throws ClassNotFoundException {
    Class.forName(Boundary.BLOCKS);
    ClassInitializer.enter();
    ClassInitializer.leave();
  }

  private static void stop(String reason) {
    Warnings.warn(reason);
    System.exit(1);
  }
}
