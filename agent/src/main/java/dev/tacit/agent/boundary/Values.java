package dev.tacit.agent.boundary;

import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.jvm.ClassKinds;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.stm.internal.txn.Barriers;
import dev.tacit.stm.internal.txn.Txn;
import java.lang.reflect.Modifier;
import java.nio.charset.Charset;
import java.time.format.DateTimeFormatter;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * Decides when a method of a value class may run as plain code.
 *
 * <p>Such a method works only on its operands. So it may if each of them is <i>plain</i>:
 * immutable, or an array or string builder that the running block has made. The transaction keeps
 * those up to date in place and need not undo them. Whatever mutable thing the method makes must
 * then be reported as new. If it were not, a twin's writes to it would be held back, and a string
 * built over it would be read without them.
 *
 * <p>The JDK's own {@code Random} is plain too, since no twin writes any of its state.
 */
public final class Values {
  private static final Class<?> BUILDER = Jvm.jdkClass("java.lang.AbstractStringBuilder");
  private static final long BUILDER_VALUE = Jvm.MACHINE.fieldOffset(BUILDER, "value");

  private static final Set<String> BUILDERS =
      Set.of(
          "java/lang/AbstractStringBuilder", "java/lang/StringBuilder", "java/lang/StringBuffer");

  /** Final classes, so that the declared type says all. */
  private static final Set<String> FINAL_IMMUTABLES =
      Set.of(
          "java/lang/String",
          "java/lang/Boolean",
          "java/lang/Byte",
          "java/lang/Character",
          "java/lang/Short",
          "java/lang/Integer",
          "java/lang/Long",
          "java/lang/Float",
          "java/lang/Double");

  private static final ClassValue<Boolean> IMMUTABLE =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return ClassKinds.isJdk(type)
              && (type == Class.class
                  || Enum.class.isAssignableFrom(type)
                  || Charset.class.isAssignableFrom(type)
                  || (!Throwable.class.isAssignableFrom(type)
                      && BoundaryTable.isImmutable(type.getName())));
        }
      };

  private Values() {}

  public static boolean isAlwaysImmutable(Type type) {
    return !Bytecode.isReference(type) || FINAL_IMMUTABLES.contains(type.getInternalName());
  }

  /** Tells whether a result of this type is either immutable, or can be reported as new. */
  public static boolean mayReturn(Type type) {
    if (type.getSort() == Type.ARRAY) {
      return type.getDimensions() == 1 && !mayBeMutable(type.getElementType());
    }
    return !mayBeMutable(type) || BUILDERS.contains(type.getInternalName());
  }

  public static boolean mayBeMutable(Type type) {
    return !isAlwaysImmutable(type)
        && (type.getSort() == Type.ARRAY || !BoundaryTable.isImmutable(type.getClassName()));
  }

  /** Among the harmless and loading methods, the JDK's public ones hand out only copies. */
  public static boolean returnsNewArray(Member method) {
    return method.result().getSort() == Type.ARRAY
        && method.is(Modifier.PUBLIC)
        && method.owner().getName().startsWith("java.");
  }

  /** Tells whether a twin can keep a call as it is, which saves linking it. */
  public static boolean canCallInline(
      Class<?> caller, int opcode, String owner, String name, String descriptor) {
    boolean isMath = opcode == INVOKESTATIC && owner.equals("java/lang/Math");
    if (!(isMath || FINAL_IMMUTABLES.contains(owner))
        || opcode == INVOKESPECIAL
        || caller.getPackageName().equals("java.lang") // its calls may be to private methods
        || name.equals("wait")
        || name.startsWith("notify")) {
      return false;
    }
    Treatment treatment = BoundaryTable.find(owner.replace('/', '.'), name, descriptor);
    if (treatment != Treatment.VALUE && treatment != Treatment.IMMUTABLE) {
      return treatment == Treatment.HARMLESS;
    }
    for (Type parameter : Type.getArgumentTypes(descriptor)) {
      if (!isAlwaysImmutable(parameter)) {
        return false;
      }
    }
    return isAlwaysImmutable(Type.getReturnType(descriptor));
  }

  /** Tells whether any code may name the class, and its instances hold nothing of a user's. */
  public static boolean isImmutableThroughout(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && type != DateTimeFormatter.class
        && type.getName().startsWith("java.")
        && IMMUTABLE.get(type);
  }

  /**
   * Tells whether an operand is plain. It is likely to be of the given class, which is immutable.
   */
  public static boolean isPlain(@Nullable Object operand, Class<?> likely, Txn tx) {
    return operand == null || operand.getClass() == likely || isPlain(operand, tx);
  }

  private static boolean isPlain(Object operand, Txn tx) {
    if (operand instanceof String) {
      return true;
    }
    if (isBuilder(operand)) {
      Object value = Jvm.MACHINE.loadRef(operand, BUILDER_VALUE);
      return Barriers.isPrivate(tx, operand) && (value == null || Barriers.isPrivate(tx, value));
    }
    if (operand.getClass().isArray()) {
      return Barriers.isPrivate(tx, operand)
          && (!(operand instanceof Object[] all) || areImmutable(all));
    }
    if (operand.getClass() == Random.class || operand instanceof ThreadLocalRandom) {
      tx.noteEffect();
      return true;
    }
    return isImmutable(operand);
  }

  /**
   * Tells whether a field holds an array that a twin must {@linkplain #adopt adopt} as it reads it.
   * {@code java.math} writes to the digits of a number that it knows to be new, though a plain call
   * may have made it. It writes to no others, so taking those for new as well does no harm.
   */
  public static boolean holdsOwnArray(String owner, String field) {
    return owner.equals("java/math/BigInteger") && field.equals("mag");
  }

  /** Follows a plain call, which may have given a builder a new array. */
  public static void afterUse(@Nullable Object operand, Txn tx) {
    if (operand != null && isBuilder(operand)) {
      adopt(Jvm.MACHINE.loadRef(operand, BUILDER_VALUE), tx);
    }
  }

  /** Reports an array or builder that a plain call returned, unless it was an operand. */
  public static void adopt(@Nullable Object result, Txn tx) {
    if (result != null && !Barriers.isPrivate(tx, result)) {
      Barriers.allocated(tx, result);
      afterUse(result, tx);
    }
  }

  private static boolean isBuilder(Object object) {
    return object instanceof StringBuilder || object instanceof StringBuffer;
  }

  private static boolean isImmutable(Object object) {
    return object instanceof DateTimeFormatter
        ? Formatters.isAllJdk(object)
        : IMMUTABLE.get(object.getClass());
  }

  private static boolean areImmutable(@Nullable Object[] elements) {
    for (Object element : elements) {
      if (element != null && !isImmutable(element)) {
        return false;
      }
    }
    return true;
  }
}
