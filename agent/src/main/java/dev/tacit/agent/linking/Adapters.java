package dev.tacit.agent.linking;

import static dev.tacit.agent.bytecode.Bytecode.OBJECT;
import static org.objectweb.asm.Opcodes.*;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.SWAP;

import dev.tacit.agent.boundary.Concurrency;
import dev.tacit.agent.boundary.Confinement;
import dev.tacit.agent.boundary.Irrevocability;
import dev.tacit.agent.boundary.Treatment;
import dev.tacit.agent.boundary.Values;
import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Parameters;
import dev.tacit.agent.codegen.GeneratedClass;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.models.Models;
import dev.tacit.agent.models.ThreadLocals;
import dev.tacit.agent.twins.Flavor;
import dev.tacit.stm.internal.txn.Absence;
import dev.tacit.stm.internal.txn.Barriers;
import dev.tacit.stm.internal.txn.Txn;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Gives plain code the type of a twin, with what must happen around the call. Adapters are hidden
 * classes: cheaper to make than method handle combinators, and absent from stack traces.
 */
final class Adapters {
  private static final String TXN = Type.getInternalName(Txn.class);

  private final String name;
  private final MethodHandle plain;
  private final Type[] operands;
  private final Type result;
  private final int tx;
  private final GeneratedClass adapter;
  private final MethodVisitor code;

  private Adapters(String name, MethodHandle plain) {
    String descriptor = plain.type().toMethodDescriptorString();
    this.name = name;
    this.plain = plain;
    operands = Type.getArgumentTypes(descriptor);
    result = Type.getReturnType(descriptor);
    tx = Bytecode.slots(operands);
    adapter =
        new GeneratedClass(Adapters.class, null, name, Bytecode.twinDescriptor(operands, result));
    code = adapter.code;
    code.visitCode();
    Parameters.receive(code, operands, tx);
  }

  /** Calls a method that is harmless, varying or loading. */
  static MethodHandle harmless(Member method, MethodHandle plain, Treatment treatment) {
    Adapters adapter = new Adapters(method.name(), plain);
    adapter.makeArraysReadable(method);
    if (treatment == Treatment.VARYING) {
      adapter.tell("noteEffect");
    }
    if (treatment == Treatment.LOADING) {
      adapter.callSuspended("beforeLoading");
    } else {
      adapter.callPlain();
    }
    if (Values.returnsNewArray(method)) {
      adapter.adoptResult();
    }
    return adapter.finish();
  }

  /** The reason may be empty, when the boundary table is reason enough. */
  static MethodHandle opaque(MethodHandle plain, String call, String reason) {
    Adapters adapter = new Adapters("opaque", plain);
    adapter.code.visitLdcInsn(call);
    adapter.code.visitLdcInsn(reason);
    adapter.callHelper(Irrevocability.class, "check", "Ljava/lang/String;Ljava/lang/String;", "V");
    if (Confinement.mayShare(call)) {
      adapter.callHelper(Confinement.class, "beforeSharing", "", "V");
    }
    if (Confinement.prints(call)) {
      adapter.code.visitVarInsn(ALOAD, 0);
      adapter.callHelper(Confinement.class, "beforePrinting", OBJECT, "V");
    } else if (!Confinement.isConfined(call)) {
      adapter.callHelper(Confinement.class, "beforeUnconfined", "", "V");
    } else {
      adapter.callHelper(Concurrency.class, "beforeWrite", "", "V");
    }
    adapter.callHelper(ThreadLocals.class, "beforeOpaque", "", "V");
    adapter.callPlainFinally(() -> {});
    adapter.tell("checkAlive"); // The call may have swallowed an abort.

    return adapter.finish();
  }

  /** Returns a handle like {@link Jvm#handleOf}, which calls from a nestmate of the class. */
  static MethodHandle fromNestOf(Class<?> caller, Member method) {
    String descriptor = Bytecode.erasedDescriptor(method.operands(), method.result());
    GeneratedClass nestmate = new GeneratedClass(caller, null, method.name(), descriptor);
    nestmate.code.visitCode();
    Bytecode.load(nestmate.code, method.operands(), 0);
    nestmate.invoke(method.name(), Jvm.handleOf(method));
    nestmate.code.visitInsn(method.result().getOpcode(IRETURN));
    nestmate.code.visitMaxs(0, 0);
    return nestmate.define(true, null);
  }

  static MethodHandle untracked(String name, MethodHandle plain) {
    Adapters adapter = new Adapters(name, plain);
    adapter.callHelper(ThreadLocals.class, "beforeUntracked", "", "V");
    adapter.callSuspended("beforeUntracked");
    return adapter.finish();
  }

  /** Calls the method itself if its operands allow, or else its twin, which is made on demand. */
  static MethodHandle guarded(Member method, Flavor flavor) {
    Adapters adapter = new Adapters(method.name(), Jvm.handleOf(method));
    MethodVisitor code = adapter.code;
    List<Integer> checked = slotsToCheck(method);
    Label useTwin = new Label();
    for (int slot : checked) {
      code.visitVarInsn(ALOAD, slot);
      if (Values.isImmutableThroughout(method.owner())) {
        code.visitLdcInsn(Type.getType(method.owner()));
      } else {
        code.visitLdcInsn(Type.getType(String.class));
      }
      adapter.callHelper(Values.class, "isPlain", OBJECT + "Ljava/lang/Class;", "Z");
      code.visitJumpInsn(IFEQ, useTwin);
    }
    adapter.callPlainFinally(
        () -> {
          for (int slot : checked) {
            code.visitVarInsn(ALOAD, slot);
            adapter.callHelper(Values.class, "afterUse", OBJECT, "V");
          }
        });
    if (Values.mayBeMutable(method.result())) {
      adapter.adoptResult();
    }
    if (!checked.isEmpty()) {
      code.visitInsn(adapter.result.getOpcode(IRETURN));
      code.visitLabel(useTwin);
      adapter.forward(() -> Targets.twinOrOpaque(method, flavor));
    }
    return adapter.finish();
  }

  /**
   * Calls one of two targets, each made on demand, by a helper's test of the receiver, and of any
   * operand that is one of {@code java.nio}'s buffers.
   */
  static MethodHandle choice(
      Member method,
      Class<?> helper,
      String test,
      Supplier<MethodHandle> yes,
      Supplier<MethodHandle> no) {
    Adapters adapter = new Adapters(method.name(), Jvm.handleOf(method));
    Label otherwise = new Label();
    int slot = 0;
    for (Type type : method.operands()) {
      String name = type.getClassName();
      if ((slot == 0 && !method.isStatic())
          || (name.startsWith("java.nio.") && name.endsWith("Buffer"))) {
        adapter.code.visitVarInsn(ALOAD, slot);
        adapter.callHelper(helper, test, OBJECT, "Z");
        adapter.code.visitJumpInsn(IFEQ, otherwise);
      }
      slot += type.getSize();
    }
    adapter.forward(yes);
    adapter.code.visitInsn(adapter.result.getOpcode(IRETURN));
    adapter.code.visitLabel(otherwise);
    adapter.forward(no);
    return adapter.finish();
  }

  /** Calls the twin of a method that reads a concurrent object. */
  static MethodHandle reading(Member method, MethodHandle twin) {
    Adapters adapter = new Adapters(method.name(), Jvm.handleOf(method));
    adapter.noteRead(0);
    adapter.forward(() -> twin);
    return adapter.finish();
  }

  /** Calls a method that reads a concurrent object as it is, and validates before it returns. */
  static MethodHandle looking(Member method) {
    Adapters adapter = new Adapters(method.name(), Jvm.handleOf(method));
    adapter.callPlainFinally(
        () -> {
          adapter.code.visitLdcInsn(""); // The receiver may be a new iterator of a shared queue.
          adapter.callHelper(Concurrency.class, "read", OBJECT, "V");
        });
    if (Values.returnsNewArray(method) || method.name().endsWith("terator")) {
      adapter.adoptResult();
    }
    return adapter.finish();
  }

  /** Really makes an atomic operation of {@code Unsafe} or a {@code VarHandle}, in place. */
  static MethodHandle atomic(MethodHandle plain, Handle call) {
    Adapters adapter = new Adapters(call.getName(), plain);
    if (!call.getName().startsWith("get") || call.getName().startsWith("getAnd")) {
      boolean hasPlace = call.getOwner().endsWith("/Unsafe") || call.getDesc().startsWith("([");
      Type[] place = hasPlace ? new Type[] {adapter.operands[2]} : new Type[0];
      adapter.code.visitVarInsn(ALOAD, 1);
      Bytecode.load(adapter.code, place, 2);
      adapter.callHelper(
          Concurrency.class, "beforeUpdate", OBJECT + (hasPlace ? place[0] : ""), "V");
    }
    adapter.callPlain();
    adapter.noteRead(1);
    return adapter.finish();
  }

  private void noteRead(int slot) {
    code.visitVarInsn(ALOAD, slot);
    callHelper(Concurrency.class, "read", OBJECT, "V");
  }

  /** Passes the call on to a target of the same type. */
  private void forward(Supplier<MethodHandle> target) {
    Parameters.pass(code, operands, 0);
    code.visitVarInsn(ALOAD, tx);
    adapter.invoke(
        name,
        Bytecode.twinDescriptor(operands, result),
        type -> new ConstantCallSite(target.get()));
  }

  private static List<Integer> slotsToCheck(Member method) {
    Type[] types = method.operands();
    if (!method.isStatic()) {
      types[0] = Type.getType(method.owner());
    }
    List<Integer> slots = new ArrayList<>();
    int slot = 0;
    for (Type type : types) {
      if (!Values.isAlwaysImmutable(type)) {
        slots.add(slot);
      }
      slot += type.getSize();
    }
    return slots;
  }

  /** Plain code would miss the transaction's writes to an array that it is given. */
  private void makeArraysReadable(Member method) {
    int slot = 0;
    for (Type type : method.operands()) {
      if (type.getSort() == Type.ARRAY) {
        code.visitVarInsn(ALOAD, slot);
        callHelper(Models.class, "readable", OBJECT, OBJECT);
        code.visitVarInsn(ASTORE, slot);
      }
      slot += type.getSize();
    }
  }

  private void callPlain() {
    Bytecode.load(code, operands, 0);
    adapter.invoke(name, plain);
  }

  private void callSuspended(String how) {
    tellAbsence(how);
    callPlainFinally(() -> tellAbsence("afterCall"), () -> tellAbsence("afterThrow"));
  }

  private void tellAbsence(String event) {
    pushTransaction();
    code.visitFieldInsn(GETFIELD, TXN, "absence", Type.getDescriptor(Absence.class));
    code.visitMethodInsn(INVOKEVIRTUAL, Type.getInternalName(Absence.class), event, "()V", false);
  }

  /** Emits the epilogue for both ways out, and reports an exception as new. */
  private void callPlainFinally(Runnable epilogue) {
    callPlainFinally(epilogue, epilogue);
  }

  private void callPlainFinally(Runnable epilogue, Runnable onThrow) {
    Label start = new Label();
    Label end = new Label();
    Label thrown = new Label();
    Label returned = new Label();
    code.visitTryCatchBlock(start, end, thrown, null);
    code.visitLabel(start);
    callPlain();
    code.visitLabel(end);
    code.visitJumpInsn(GOTO, returned);
    code.visitLabel(thrown);
    onThrow.run();
    code.visitInsn(DUP);
    pushTransaction();
    code.visitInsn(SWAP);
    code.visitMethodInsn(
        INVOKESTATIC,
        Type.getInternalName(Barriers.class),
        "adopt",
        "(L" + TXN + ";Ljava/lang/Throwable;)V",
        false);
    code.visitInsn(ATHROW);
    code.visitLabel(returned);
    epilogue.run();
  }

  private void adoptResult() {
    code.visitInsn(DUP);
    callHelper(Values.class, "adopt", OBJECT, "V");
  }

  /** Calls a static method with what is on the stack, and the transaction. */
  private void callHelper(Class<?> owner, String helper, String parameters, String returned) {
    Jvm.MACHINE.initialize(owner); // while linking has room on the stack
    pushTransaction();
    String descriptor = "(" + parameters + "L" + TXN + ";)" + returned;
    code.visitMethodInsn(INVOKESTATIC, Type.getInternalName(owner), helper, descriptor, false);
  }

  private void tell(String txnMethod) {
    pushTransaction();
    code.visitMethodInsn(INVOKEVIRTUAL, TXN, txnMethod, "()V", false);
  }

  private void pushTransaction() {
    code.visitVarInsn(ALOAD, tx);
    code.visitTypeInsn(CHECKCAST, TXN);
  }

  private MethodHandle finish() {
    code.visitInsn(result.getOpcode(IRETURN));

    code.visitMaxs(0, 0);
    return adapter.define(true, null);
  }
}
