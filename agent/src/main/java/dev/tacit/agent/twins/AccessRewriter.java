package dev.tacit.agent.twins;

import static dev.tacit.agent.bytecode.Bytecode.OBJECT;
import static org.objectweb.asm.Opcodes.*;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ARRAYLENGTH;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.DUP2_X1;
import static org.objectweb.asm.Opcodes.DUP_X2;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.I2C;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;
import static org.objectweb.asm.Opcodes.SIPUSH;
import static org.objectweb.asm.Opcodes.SWAP;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.classes.Fields;
import dev.tacit.agent.codegen.GeneratedClass;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Scope;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Turns each access to a field or array, and each allocation, into a call of the bridge, as a
 * {@link Flavor#LOGGED} or {@link Flavor#SNAPSHOT} twin needs. Values of primitive type cross it as
 * the bits of a {@code long}.
 *
 * <p>A field's address is a constant if its class is ready. Otherwise an {@code invokedynamic}
 * yields it, so that a class named on a path not taken stays unloaded.
 */
sealed class AccessRewriter extends MethodVisitor permits DirectAccesses {
  /** The element types of the array instructions, in the order of their opcodes. */
  private static final String ELEMENT_TYPES = "IJFDLBCS";

  final Scope scope;
  final MethodVisitor code;

  private final LazyLinks links;
  private final boolean isConstructor;
  private final boolean constructsFirstLocal;
  private final GeneratedClass twin;
  private final int tx;
  private final int scratch;

  /** The local that the next barrier gets as its transaction. */
  private int txOperand;

  AccessRewriter(
      LazyLinks links, MethodNode method, GeneratedClass twin, int tx, MethodVisitor next) {
    super(ASM9, next);
    this.links = links;
    this.scope = links.scope();
    this.isConstructor = method.name.equals("<init>");
    this.constructsFirstLocal = isConstructor && Bytecode.keepsReceiver(method);
    this.twin = twin;
    this.code = twin.code;
    this.tx = tx;
    this.txOperand = tx;
    this.scratch = method.maxLocals;
  }

  void translate(AbstractInsnNode insn) {
    insn.accept(this);
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    Member field = scope.fieldIfReady(opcode, owner, name, descriptor);
    char type = descriptor.charAt(0);
    boolean isRef = type == 'L' || type == '[';
    boolean reads = opcode == GETFIELD || opcode == GETSTATIC;
    if (!reads && field != null && field.is(Modifier.FINAL) && !isConstructor) {
      throw new Unsupported("it assigns the final field " + name + " outside a constructor");
    }
    if (reads && field != null && loadAsItIs(opcode, owner, name, descriptor, field)) {
      return;
    }
    if (!reads && !isRef) {
      toBits(type);
    }
    if (opcode == GETSTATIC || opcode == PUTSTATIC) {
      pushStaticBase(opcode, owner, name, descriptor, field);
      if (!reads && isRef) {
        code.visitInsn(SWAP);
      } else if (!reads) {
        code.visitInsn(DUP_X2); // bits, base -> base, bits, base
        code.visitInsn(POP);
      }
    } else {
      castBase(owner, reads ? 0 : isRef ? 1 : 2);
    }
    if (opcode == PUTFIELD
        && constructsFirstLocal
        && field != null
        && !field.is(Modifier.FINAL | Modifier.VOLATILE)) {
      storeInConstructor(field, isRef, type);
    } else {
      pushAddress(opcode, owner, name, descriptor, field);
      access(reads, type, OBJECT, "J", "");
    }
  }

  /** The block that runs a constructor made its object, so a store to that is never undone. */
  private void storeInConstructor(Member field, boolean isRef, char type) {
    if (isRef) {
      code.visitInsn(DUP2); // base, value -> base, value, base
      code.visitInsn(POP);
    } else {
      code.visitInsn(DUP2_X1);
      code.visitInsn(POP2);
      code.visitInsn(DUP_X2);
    }
    code.visitVarInsn(ALOAD, 0);
    barrier("unlessConstructing", OBJECT + OBJECT, OBJECT);
    code.visitVarInsn(ASTORE, scratch);
    code.visitLdcInsn(Fields.addressOf(field));
    txOperand = scratch;
    access(false, type, OBJECT, "J", "");
    txOperand = tx;
  }

  /** Emits a load as the original has it, if that will do. Tells whether it did. */
  boolean loadAsItIs(int opcode, String owner, String name, String descriptor, Member field) {
    return false;
  }

  /** Prepares the base of a field, which lies under so many slots of the stack. */
  void castBase(String owner, int slotsAbove) {}

  void loadLength() {
    Bytecode.callBridge(code, "length", "(" + OBJECT + ")I");
  }

  void loadElement(int opcode, char type) {
    access(true, type, OBJECT + "I", "", "At");
  }

  /** Returns how the names of the bridge's methods start. */
  String barrierFor(boolean reads) {
    return !reads ? "put" : links.linker().flavor() == Flavor.SNAPSHOT ? "recall" : "get";
  }

  /** Calls the barrier whose operands lie before and after any value that is stored. */
  private void access(boolean reads, char type, String before, String after, String suffix) {
    boolean isRef = type == 'L' || type == '[';
    String value = isRef ? OBJECT : "J";
    if (!isRef) {
      code.visitIntInsn(BIPUSH, type);
    }
    barrier(
        barrierFor(reads) + (isRef ? "Ref" : "Bits") + suffix,
        before + (reads ? "" : value) + after + (isRef ? "" : "I"),
        reads ? value : "V");
    if (reads && !isRef) {
      fromBits(type);
    }
  }

  /** Tells whether a static field can be reached with no initializer to wait for. */
  static boolean isReadyStatic(String owner, Member field) {
    return Names.internal(field.owner()).equals(owner) && Jvm.MACHINE.isInitialized(field.owner());
  }

  /** Begins one arm of a {@linkplain FieldChoices choice}. A null must fail here, by this name. */
  void chooseField(String owner, String name, String descriptor) {
    code.visitInsn(DUP);
    Bytecode.callBridge(code, "checkNotNull", "(" + OBJECT + ")V");
    pushAddress(
        GETFIELD, owner, name, descriptor, scope.fieldIfReady(GETFIELD, owner, name, descriptor));
    code.visitInsn(DUP2); // a constant here, and so no work between the choice and the load
    Bytecode.callBridge(code, "offsetOf", "(J)J");
  }

  void readChosenField() {
    barrier("getRefAtOffset", OBJECT + "JJ", OBJECT);
  }

  private void pushAddress(
      int opcode, String owner, String name, String descriptor, @Nullable Member field) {
    if (field != null) {
      code.visitLdcInsn(Fields.addressOf(field));
    } else {
      twin.invoke(name, "()J", links.address(opcode, owner, name, descriptor));
    }
  }

  /** Pushes the class that declares a static field, once it is initialized. */
  private void pushStaticBase(
      int opcode, String owner, String name, String descriptor, @Nullable Member field) {
    if (field != null && isReadyStatic(owner, field)) {
      code.visitLdcInsn(Type.getObjectType(owner));
    } else {
      code.visitVarInsn(ALOAD, tx);
      twin.invoke(
          name, "(" + OBJECT + ")" + OBJECT, links.staticBase(opcode, owner, name, descriptor));
    }
  }

  @Override
  public void visitInsn(int opcode) {
    if (opcode >= IALOAD && opcode <= SALOAD) {
      loadElement(opcode, ELEMENT_TYPES.charAt(opcode - IALOAD));
    } else if (opcode >= IASTORE && opcode <= SASTORE) {
      char type = ELEMENT_TYPES.charAt(opcode - IASTORE);
      if (type != 'L') {
        toBits(type);
      }
      access(false, type, OBJECT + "I", "", "At");
    } else if (opcode == ARRAYLENGTH) {
      loadLength();
    } else {
      super.visitInsn(opcode);
    }
  }

  @Override
  public void visitTypeInsn(int opcode, String className) {
    if (opcode == NEW) {
      code.visitVarInsn(ALOAD, tx);
      twin.invoke("new", "(" + OBJECT + ")" + OBJECT, links.allocation(className));
      return;
    }
    super.visitTypeInsn(opcode, className);
    if (opcode == ANEWARRAY) {
      reportArray();
    }
  }

  @Override
  public void visitIntInsn(int opcode, int operand) {
    super.visitIntInsn(opcode, operand);
    if (opcode == NEWARRAY) {
      reportArray();
    }
  }

  private void reportArray() {
    code.visitInsn(DUP); // keeps the array's type, for LocalArrays
    barrier("allocated", OBJECT, OBJECT);
    code.visitInsn(POP);
  }

  @Override
  public void visitMultiANewArrayInsn(String descriptor, int dimensions) {
    super.visitMultiANewArrayInsn(descriptor, dimensions);
    code.visitInsn(DUP);
    code.visitIntInsn(SIPUSH, dimensions);
    barrier("allocatedArrays", OBJECT + "I", OBJECT);
    code.visitInsn(POP);
  }

  private void barrier(String name, String operands, String result) {
    code.visitVarInsn(ALOAD, txOperand);
    Bytecode.callBridge(code, name, "(" + operands + OBJECT + ")" + result);
  }

  private void toBits(char type) {
    if (type == 'D') {
      code.visitMethodInsn(INVOKESTATIC, "java/lang/Double", "doubleToRawLongBits", "(D)J", false);
    } else if (type == 'F') {
      code.visitMethodInsn(INVOKESTATIC, "java/lang/Float", "floatToRawIntBits", "(F)I", false);
      code.visitInsn(I2L);
    } else if (type != 'J') {
      code.visitInsn(I2L);
    }
  }

  private void fromBits(char type) {
    if (type == 'D') {
      code.visitMethodInsn(INVOKESTATIC, "java/lang/Double", "longBitsToDouble", "(J)D", false);
    } else if (type != 'J') {
      code.visitInsn(L2I);
    }
    if (type == 'F') {
      code.visitMethodInsn(INVOKESTATIC, "java/lang/Float", "intBitsToFloat", "(I)F", false);
    } else if (type == 'C') {
      code.visitInsn(I2C);
    }
  }
}
