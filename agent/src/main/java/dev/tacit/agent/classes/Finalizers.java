package dev.tacit.agent.classes;

import static org.objectweb.asm.Opcodes.H_INVOKESPECIAL;

import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.jvm.ClassKinds;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Outside;

/**
 * Finds the classes that have a finalizer. It would run for the objects of dropped attempts too, so
 * making such an object, by {@code new} or by {@code clone}, is opaque.
 */
public final class Finalizers {
  public static final String REASON = "the class has a finalizer";

  private static final ClassValue<Boolean> HAS =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return !ClassKinds.isJdk(type) && Outside.suspended(() -> find(type));
        }
      };

  private Finalizers() {}

  public static boolean has(Class<?> type) {
    return HAS.get(type);
  }

  private static boolean find(Class<?> type) {
    try {
      Member finalize = Jvm.resolve(H_INVOKESPECIAL, type, "finalize", "()V", null);
      return !ClassKinds.isJdk(finalize.owner())
          && !ClassFile.of(finalize.owner()).isEmpty(finalize);
    } catch (Unsupported | LinkageError unknown) {
      return true;
    }
  }
}
