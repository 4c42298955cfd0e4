package dev.tacit.agent.linking;

import dev.tacit.agent.boundary.Concurrency;
import dev.tacit.agent.boundary.Irrevocability;
import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.classes.Fields;
import dev.tacit.agent.classes.Finalizers;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Outside;
import dev.tacit.agent.jvm.Scope;
import dev.tacit.stm.internal.txn.Barriers;
import dev.tacit.stm.internal.txn.Txn;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Modifier;

/** Links the instructions, other than calls, that initialize a class: {@code new} and statics. */
final class ClassUses {
  private static final MethodHandle ALLOCATE = find(Outside.BRIDGE, "allocate");
  private static final MethodHandle ALLOCATE_UNTRACKED = find(Outside.BRIDGE, "allocateUntracked");
  private static final MethodHandle ALLOCATE_FINALIZABLE = find(ClassUses.class, "finalizable");
  private static final MethodHandle BASE = find(ClassUses.class, "base");

  private ClassUses() {}

  static CallSite staticBase(Scope scope, Member field, MethodType type) {
    return DirectSite.link(scope.owner, type, field.owner(), () -> BASE.bindTo(field.owner()));
  }

  static CallSite allocation(Scope scope, Class<?> created, MethodType type) {
    if (Modifier.isAbstract(created.getModifiers())) {
      throw new InstantiationError(created.getName());
    }
    return DirectSite.link(scope.owner, type, created, () -> allocator(created).bindTo(created));
  }

  /** Allocates for reflection, which may go on to set even the final fields of what it has made. */
  static MethodHandle trackingAllocator(Class<?> type) {
    return (Finalizers.has(type) ? ALLOCATE_FINALIZABLE : ALLOCATE).bindTo(type);
  }

  private static MethodHandle allocator(Class<?> type) {
    if (Finalizers.has(type)) {
      return ALLOCATE_FINALIZABLE;
    }
    try {
      return Fields.mutableIn(type).length == 0 && !asksWhoMadeIt(type)
          ? ALLOCATE_UNTRACKED
          : ALLOCATE;
    } catch (Unsupported fieldsUnknown) {
      return ALLOCATE;
    }
  }

  /** Such an object must be tracked, whatever its fields. */
  private static boolean asksWhoMadeIt(Class<?> type) {
    return type != Object.class
        && (Concurrency.asksWhoMadeIt(type) || asksWhoMadeIt(type.getSuperclass()));
  }

  @SuppressWarnings("UnusedMethod") // called through a handle
  private static Object finalizable(Object type, Object tx) throws Throwable {
    String name = ((Class<?>) type).getName();
    Irrevocability.before("new " + name, Finalizers.REASON, (Txn) tx);
    Object object = Jvm.MACHINE.allocate((Class<?>) type);
    // Object's constructor, which twins leave out, is what registers an object for finalization.
    Jvm.handleOf(new Member(Object.class, "<init>", "()V", 0)).invokeExact(object);
    Barriers.allocated((Txn) tx, object);
    return object;
  }

  @SuppressWarnings({"UnusedMethod", "UnusedVariable"}) // called through a handle
  private static Object base(Object type, Object tx) {
    return type;
  }

  private static MethodHandle find(Class<?> owner, String name) {
    return Jvm.function(owner, name, Object.class, Object.class, Object.class);
  }
}
