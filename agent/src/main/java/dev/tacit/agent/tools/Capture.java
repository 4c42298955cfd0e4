package dev.tacit.agent.tools;

import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.jvm.Environment;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;

/**
 * Gets the bytecode of a loaded class from the JVM, so that generated classes and the work of other
 * agents are twinned as they really are.
 *
 * <p>It asks for a retransformation, takes the bytes that the last transformer is shown, and spoils
 * their magic number. The JVM then gives up before the costly part, and the class stays as it was.
 */
public final class Capture implements ClassFileTransformer {
  private static final ThreadLocal<@Nullable Capture> RUNNING = new ThreadLocal<>();

  private final Class<?> wanted;
  private byte @Nullable [] captured;

  private Capture(Class<?> wanted) {
    this.wanted = wanted;
  }

  public static byte[] bytesOf(Class<?> type) {
    Instrumentation instrumentation =
        Redefinitions.anyOf(type)
            ? LastInLine.instrumentation()
            : Environment.get().instrumentation();
    Capture capture = new Capture(type);
    Capture outer = RUNNING.get();
    RUNNING.set(capture);
    instrumentation.addTransformer(capture, true);
    try {
      instrumentation.retransformClasses(type);
    } catch (UnmodifiableClassException | LinkageError | InternalError e) {
      if (capture.captured == null) {
        throw new Unsupported("the JVM does not give out its bytecode", e);
      }
    } finally {
      instrumentation.removeTransformer(capture);
      RUNNING.set(outer);
    }
    if (capture.captured == null) {
      throw new Unsupported("the JVM does not give out its bytecode");
    }
    return capture.captured;
  }

  /** Tells whether this thread is capturing the class. */
  public static boolean isRunningFor(Class<?> type) {
    Capture capture = RUNNING.get();
    return capture != null && capture.wanted == type;
  }

  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] classFile) {
    if (redefined != wanted || RUNNING.get() != this) {
      return null;
    }
    captured = classFile;
    byte[] spoiled = classFile.clone();
    spoiled[0] = 0;
    return spoiled;
  }
}
