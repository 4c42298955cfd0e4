package dev.tacit.agent.tools;

import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.jvm.Environment;
import dev.tacit.agent.jvm.Jvm;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandle;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Supplies an instrumentation whose transformers run after those of every other agent.
 *
 * <p>Agents transform in the order in which they started, so ours does not see the work of one that
 * attached later, as Mockito's does. The only way to the end of the line is to start again, which
 * the JVM lets a jar's {@code Launcher-Agent-Class} do.
 */
public final class LastInLine {
  private static final String UNREADABLE =
      "another agent has changed its class in a way that cannot be read";

  private static volatile @Nullable Instrumentation last;
  private static volatile boolean overtaken = true;

  private LastInLine() {}

  /** Hears that some other agent is at work, perhaps a new one. */
  static void mayBeOvertaken() {
    overtaken = true;
  }

  public static void receive(Instrumentation instrumentation) {
    last = instrumentation;
  }

  /** Returns the instrumentation, or throws {@link Unsupported}. */
  static synchronized Instrumentation instrumentation() {
    if (overtaken) {
      overtaken = false;
      startAgain();
    }
    Instrumentation current = last;
    if (current == null) {
      throw new Unsupported(UNREADABLE);
    }
    return current;
  }

  private static void startAgain() {
    try {
      Class<?> jdk = Environment.get().instrumentation().getClass();
      MethodHandle load = Jvm.function(jdk, "loadAgent", void.class, String.class);
      Path jar =
          Path.of(LastInLine.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      load.invokeExact((Object) jar.toString());
    } catch (StackOverflowError | OutOfMemoryError e) {
      overtaken = true;
      throw e;
    } catch (Throwable t) {
      throw new Unsupported(UNREADABLE, t);
    }
  }
}
