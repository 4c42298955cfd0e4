package dev.tacit.agent.models;

import static org.objectweb.asm.Opcodes.H_INVOKEVIRTUAL;

import dev.tacit.agent.boundary.Values;
import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.jvm.ClassKinds;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.stm.internal.txn.Txn;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.security.MessageDigest;
import java.text.CompactNumberFormat;
import java.text.DateFormat;
import java.text.FieldPosition;
import java.util.Iterator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes the formats, zones and digests that come from the JDK's factories the transaction's own.
 *
 * <p>A factory fills shared caches, so it runs as plain code, and nobody sees which parts of its
 * result are new and which come from a cache or a provider. The result's {@code clone} knows: it
 * copies each part that may change. So the transaction gets a clone that it has made itself.
 */
public final class Factories {
  private static final ClassValue<Member> CLONES =
      new ClassValue<>() {
        @Override
        protected Member computeValue(Class<?> type) {
          return Jvm.resolve(H_INVOKEVIRTUAL, type, "clone", "()" + Bytecode.OBJECT, null);
        }
      };

  private final Function<Member, MethodHandle> targets;

  private Factories(Function<Member, MethodHandle> targets) {
    this.targets = targets;
  }

  /**
   * Returns the target for a factory.
   *
   * @param plain calls the factory outside the transaction, and has the type of a twin
   * @param targets gives what a transaction calls in place of any method
   */
  public static MethodHandle target(
      Member factory, MethodHandle plain, Function<Member, MethodHandle> targets) {
    boolean fillsReceiver = !Bytecode.isReference(factory.result());
    MethodHandle after =
        (fillsReceiver
                ? Jvm.method(
                    Factories.class, "ownNumberFormat", void.class, Object.class, Object.class)
                : Jvm.method(Factories.class, "own", Object.class, Object.class, Object.class))
            .bindTo(new Factories(targets));
    // Both take the factory's operands between their own two.
    int last = plain.type().parameterCount() - 1;
    after =
        MethodHandles.dropArguments(
            after, 1, plain.type().parameterList().subList(fillsReceiver ? 1 : 0, last));
    return MethodHandles.foldArguments(after, plain);
  }

  /**
   * Wraps a twin whose last operand is a {@code FieldPosition}. Where the caller wants none, all
   * formats write to one and the same, so any two transactions that format would conflict.
   */
  public static MethodHandle withOwnPosition(MethodHandle twin) {
    int position = twin.type().parameterCount() - 2;
    return MethodHandles.foldArguments(
        MethodHandles.dropArguments(twin, position + 1, Object.class),
        position,
        Jvm.function(Factories.class, "ownPosition", Object.class, Object.class, Object.class));
  }

  @SuppressWarnings("UnusedMethod") // called through a handle
  private static @Nullable Object ownPosition(@Nullable Object given, Object tx) {
    if (given == null || !given.getClass().getName().equals("java.text.DontCareFieldPosition")) {
      return given;
    }
    FieldPosition own = new FieldPosition(-1);
    Values.adopt(own, (Txn) tx);
    return own;
  }

  private @Nullable Object own(@Nullable Object made, Object tx) throws Throwable {
    if (made instanceof Iterator) {
      Values.adopt(made, (Txn) tx);
      return made;
    }
    if (made == null || !hasKnownClone(made)) {
      return made;
    }
    Object copy = (Object) targets.apply(CLONES.get(made.getClass())).invokeExact(made, tx);
    if (copy instanceof CompactNumberFormat) { // JDK 17's clone shares these with the original
      ownField(copy, CompactNumberFormat.class, "decimalFormat", tx);
      ownField(copy, CompactNumberFormat.class, "defaultDecimalFormat", tx);
    }
    return copy;
  }

  /** Follows the part of a {@code SimpleDateFormat}'s constructor that is plain. */
  @SuppressWarnings("UnusedMethod") // called through a handle
  private void ownNumberFormat(Object format, Object tx) throws Throwable {
    ownField(format, DateFormat.class, "numberFormat", tx);
  }

  private void ownField(Object format, Class<?> declaring, String name, Object tx)
      throws Throwable {
    long field = Jvm.MACHINE.fieldOffset(declaring, name);
    Jvm.MACHINE.storeRef(format, field, own(Jvm.MACHINE.loadRef(format, field), tx));
  }

  /** Another provider's may be missing, shallow or opaque. */
  private static boolean hasKnownClone(Object made) {
    return ClassKinds.isJdk(made.getClass())
        && (!(made instanceof MessageDigest digest)
            || digest.getProvider().getClass().getName().equals("sun.security.provider.Sun"));
  }
}
