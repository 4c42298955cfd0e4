package dev.tacit.agent.debug;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_VOLATILE;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.F_NEW;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.IFNONNULL;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.INVOKEDYNAMIC;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.SASTORE;

import dev.tacit.agent.boundary.Boundary;
import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Parameters;
import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.tools.Coverage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.AnalyzerAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Gives each instruction that a direct twin would not leave as it is a second version, for when the
 * method runs in a transaction. Both lie on the instruction's line.
 *
 * <pre>
 *         if there is no transaction, or the receiver is null: goto plain
 *         invokedynamic, with the transaction;  checkcast;  goto done
 * plain:  the instruction
 * done:
 * </pre>
 */
final class Forks extends MethodVisitor {
  private static final String ELEMENT_TYPES = "IJFDLBCS";
  private static final Handle BOOTSTRAP =
      new Handle(
          H_INVOKESTATIC,
          Bytecode.BRIDGE,
          "linkInPlace",
          "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;"
              + "[Ljava/lang/Object;)Ljava/lang/invoke/CallSite;",
          false);

  private final ClassNode owner;
  private final int tx;

  /** The next visitor. It knows the types at each point, from which the new frames come. */
  private final AnalyzerAdapter types;

  Forks(ClassNode owner, int tx, AnalyzerAdapter next) {
    super(ASM9, next);
    this.owner = owner;
    this.tx = tx;
    this.types = next;
  }

  static boolean isWide(Object type) {
    return Opcodes.LONG.equals(type) || Opcodes.DOUBLE.equals(type);
  }

  void ifInTransaction(InsnList code) {
    Label after = new Label();
    types.visitVarInsn(ALOAD, tx);
    types.visitJumpInsn(IFNULL, after);
    code.accept(types);
    arrive(after, now());
  }

  @Override
  public void visitInsn(int opcode) {
    if (opcode < IASTORE || opcode > SASTORE) {
      super.visitInsn(opcode);
      return;
    }
    char element = ELEMENT_TYPES.charAt(opcode - IASTORE);
    String descriptor = "(I" + (element == 'L' ? Bytecode.OBJECT : element) + ")V";
    fork(new Operation(opcode, "", "", "", false), true, descriptor, new InsnNode(opcode));
  }

  /**
   * A load is plain, unless it is of a volatile field. Those of other classes are found in linking.
   */
  @Override
  public void visitFieldInsn(int opcode, String className, String name, String descriptor) {
    boolean reads = opcode == GETFIELD || opcode == GETSTATIC;
    int access = 0;
    for (FieldNode field : className.equals(owner.name) ? owner.fields : List.<FieldNode>of()) {
      access = field.name.equals(name) && field.desc.equals(descriptor) ? field.access : access;
    }
    if ((access & ACC_FINAL) != 0
        || (reads && (access & ACC_VOLATILE) == 0)
        || (opcode == PUTFIELD
            && Opcodes.UNINITIALIZED_THIS.equals(below(Type.getType(descriptor).getSize())))) {
      super.visitFieldInsn(opcode, className, name, descriptor);
    } else {
      fork(
          new Operation(opcode, className, name, descriptor, false),
          opcode == GETFIELD || opcode == PUTFIELD,
          reads ? "()" + descriptor : "(" + descriptor + ")V",
          new FieldInsnNode(opcode, className, name, descriptor));
    }
  }

  @Override
  public void visitMethodInsn(
      int opcode, String className, String name, String descriptor, boolean inInterface) {
    MethodInsnNode plain = new MethodInsnNode(opcode, className, name, descriptor, inInterface);
    Operation call = new Operation(opcode, className, name, descriptor, inInterface);
    int arguments = Bytecode.slots(Type.getArgumentTypes(descriptor));
    if (className.equals(Bytecode.BRIDGE) || name.equals(Coverage.INIT)) {
      plain.accept(types);
    } else if (!name.equals("<init>")) {
      fork(call, opcode != INVOKESTATIC, descriptor, plain);
    } else if (below(arguments) instanceof Label created) {
      if (Collections.frequency(types.stack, created) != 2
          || !created.equals(below(arguments + 1))
          || types.locals.contains(created)) {
        throw new Unsupported("it makes an object in an unusual way");
      }
      fork(
          call,
          false,
          descriptor.substring(0, descriptor.length() - 1) + Type.getObjectType(className),
          plain);
    } else {
      plain.accept(types); // The other constructor finds the transaction as this one did.
    }
  }

  @Override
  public void visitInvokeDynamicInsn(
      String name, String descriptor, Handle bootstrap, Object... arguments) {
    InvokeDynamicInsnNode plain = new InvokeDynamicInsnNode(name, descriptor, bootstrap, arguments);
    if (Boundary.isHarmlessBootstrap(bootstrap)) {
      plain.accept(types);
    } else if (bootstrap.getName().equals(Operation.CONCATENATION) && arguments.length == 1) {
      fork(
          new Operation(
              INVOKEDYNAMIC, bootstrap.getOwner(), (String) arguments[0], descriptor, false),
          false,
          descriptor,
          plain);
    } else {
      throw new Unsupported("its bootstrap method is unknown");
    }
  }

  /**
   * The descriptor has what the instruction takes from the stack, but for a receiver, and leaves.
   */
  private void fork(
      Operation instruction, boolean hasReceiver, String descriptor, AbstractInsnNode original) {
    Type[] operands = Bytecode.operands(descriptor, hasReceiver);
    if (Parameters.areWide(operands)) {
      throw new Unsupported("a call has too many operands");
    }
    Label plain = new Label();
    Label done = new Label();
    Frame before = now();
    types.visitVarInsn(ALOAD, tx);
    types.visitJumpInsn(IFNULL, plain);
    if (hasReceiver || instruction.constructs()) {
      seeToReceiver(Type.getArgumentTypes(descriptor), instruction.constructs(), plain);
    }
    Type result = Type.getReturnType(descriptor);
    types.visitVarInsn(ALOAD, tx);
    types.visitInvokeDynamicInsn(
        "inPlace", Bytecode.twinDescriptor(operands, result), BOOTSTRAP, instruction.toConstants());
    Bytecode.cast(types, result);
    types.visitJumpInsn(GOTO, done);
    arrive(plain, before);
    original.accept(types);
    arrive(done, now());
  }

  /** A null is left to the JVM, for its message. An object yet to be constructed is dropped. */
  private void seeToReceiver(Type[] arguments, boolean constructs, Label plain) {
    Bytecode.spill(types, arguments, tx + 1);
    if (constructs) {
      types.visitInsn(POP2);
    } else {
      Label present = new Label();
      Frame spilled = now();
      types.visitInsn(DUP);
      types.visitJumpInsn(IFNONNULL, present);
      Bytecode.load(types, arguments, tx + 1);
      types.visitJumpInsn(GOTO, plain);
      arrive(present, spilled);
    }
    Bytecode.load(types, arguments, tx + 1);
  }

  private Object below(int slots) {
    return types.stack.get(types.stack.size() - 1 - slots);
  }

  private record Frame(List<Object> locals, List<Object> stack) {}

  private Frame now() {
    return new Frame(entriesOf(types.locals), entriesOf(types.stack));
  }

  /** A frame has one entry for a value of two slots. */
  private static List<Object> entriesOf(List<Object> slots) {
    List<Object> entries = new ArrayList<>();
    for (int slot = 0; slot < slots.size(); slot += isWide(slots.get(slot)) ? 2 : 1) {
      entries.add(slots.get(slot));
    }
    return entries;
  }

  /** The original may have a frame at its next instruction, and no two can share a place. */
  private void arrive(Label label, Frame frame) {
    types.visitLabel(label);
    types.visitFrame(
        F_NEW,
        frame.locals.size(),
        frame.locals.toArray(),
        frame.stack.size(),
        frame.stack.toArray());
    types.visitInsn(NOP);
  }
}
