package dev.tacit.agent;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Gets the bytecode of a loaded class from the JVM, so that generated classes and the work of other
 * agents are twinned as they really are.
 *
 * <p>It asks for a retransformation, takes the bytes that the last transformer is shown, and spoils
 * their magic number. The JVM then gives up before the costly part, and the class stays as it was.
 */
final class Capture implements ClassFileTransformer {
  private static final ThreadLocal<@Nullable Capture> RUNNING = new ThreadLocal<>();

  private static final ClassValue<AtomicBoolean> REDEFINED =
      new ClassValue<>() {
        @Override
        protected AtomicBoolean computeValue(Class<?> type) {
          return new AtomicBoolean();
        }
      };

  private final Class<?> wanted;
  private byte @Nullable [] captured;

  private Capture(Class<?> wanted) {
    this.wanted = wanted;
  }

  static byte[] bytesOf(Class<?> type) {
    Instrumentation instrumentation =
        wasRedefined(type) ? LastInLine.instrumentation() : Agent.get().instrumentation;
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

  /** Hears that a class is being redefined. Unless that is a capture, its twins are out of date. */
  static void noteRedefinition(Class<?> type) {
    Capture capture = RUNNING.get();
    if (capture == null || capture.wanted != type) {
      REDEFINED.get(type).set(true);
      LastInLine.mayBeOvertaken();
      ClassFile.forget(type);
      if (Targets.forget(type)) {
        Site.unlinkAll();
      }
    }
  }

  /** Tells whether another agent has redefined the class. */
  static boolean wasRedefined(Class<?> type) {
    return REDEFINED.get(type).get();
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
