package dev.tacit.agent.bytecode;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.H_INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.H_INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.MONITOREXIT;

import dev.tacit.agent.boot.Bridge;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Descriptors and short runs of code that all generators share. To <i>erase</i> a type is to make
 * it {@code Object} if it is a reference, and {@code int} if it is narrower than that.
 */
public final class Bytecode {
  public static final String BRIDGE = Bridge.NAME;
  public static final String METAFACTORY = "java/lang/invoke/LambdaMetafactory";
  public static final String OBJECT_NAME = "java/lang/Object";
  public static final String OBJECT = "L" + OBJECT_NAME + ";";
  public static final String METHOD_HANDLE = "java/lang/invoke/MethodHandle";
  static final Type OBJECT_TYPE = Type.getType(OBJECT);

  /** The box of each primitive type, by {@link Type#getSort}. */
  private static final String[] BOXES = {
    "Void", "Boolean", "Character", "Byte", "Short", "Integer", "Float", "Long", "Double"
  };

  private Bytecode() {}

  public static boolean isReference(Type type) {
    return type.getSort() >= Type.ARRAY;
  }

  public static Type boxOf(Type primitive) {
    return Type.getObjectType("java/lang/" + BOXES[primitive.getSort()]);
  }

  /** Returns what a call takes from the stack: the receiver, if any, and the arguments. */
  public static Type[] operands(String descriptor, boolean hasReceiver) {
    return Type.getArgumentTypes(hasReceiver ? "(" + OBJECT + descriptor.substring(1) : descriptor);
  }

  public static int slots(Type[] types) {
    int slots = 0;
    for (Type type : types) {
      slots += type.getSize();
    }
    return slots;
  }

  /** Returns the erased descriptor of the {@link Parameters}, with the transaction last. */
  public static String twinDescriptor(Type[] operands, Type result) {
    return erased(Parameters.passed(operands), OBJECT, result);
  }

  public static String erasedDescriptor(Type[] operands, Type result) {
    return erased(operands, "", result);
  }

  private static String erased(Type[] operands, String extra, Type result) {
    StringBuilder descriptor = new StringBuilder("(");
    for (Type operand : operands) {
      descriptor.append(erasedClass(operand).descriptorString());
    }
    descriptor.append(extra).append(')');
    return descriptor.append(erasedClass(result).descriptorString()).toString();
  }

  public static MethodType erasedType(String descriptor) {
    Type[] parameters = Type.getArgumentTypes(descriptor);
    Class<?>[] classes = new Class<?>[parameters.length];
    for (int i = 0; i < classes.length; i++) {
      classes[i] = erasedClass(parameters[i]);
    }
    return MethodType.methodType(erasedClass(Type.getReturnType(descriptor)), classes);
  }

  static Class<?> erasedClass(Type type) {
    return switch (type.getSort()) {
      case Type.VOID -> void.class;
      case Type.LONG -> long.class;
      case Type.FLOAT -> float.class;
      case Type.DOUBLE -> double.class;
      case Type.ARRAY, Type.OBJECT -> Object.class;
      default -> int.class;
    };
  }

  /** Pushes consecutive locals, and returns the slot after them. */
  public static int load(MethodVisitor code, Type[] types, int firstSlot) {
    int slot = firstSlot;
    for (Type type : types) {
      code.visitVarInsn(type.getOpcode(ILOAD), slot);
      slot += type.getSize();
    }
    return slot;
  }

  /** Pops values into consecutive locals, and returns the slot of each. */
  public static int[] spill(MethodVisitor code, Type[] types, int firstSlot) {
    int[] slots = new int[types.length];
    int slot = firstSlot + slots(types);
    for (int i = types.length - 1; i >= 0; i--) {
      slot -= types[i].getSize();
      slots[i] = slot;
      code.visitVarInsn(types[i].getOpcode(ISTORE), slot);
    }
    return slots;
  }

  /** Casts the top of the stack, unless any value would pass. */
  public static void cast(MethodVisitor code, Type type) {
    if (isReference(type) && !type.equals(OBJECT_TYPE)) {
      code.visitTypeInsn(CHECKCAST, type.getInternalName());
    }
  }

  public static void callBridge(MethodVisitor code, String name, String descriptor) {
    code.visitMethodInsn(INVOKESTATIC, BRIDGE, name, descriptor, false);
  }

  /** Returns the labels that an instruction may jump to. */
  public static List<LabelNode> targets(AbstractInsnNode insn) {
    List<LabelNode> targets = new ArrayList<>();
    if (insn instanceof JumpInsnNode jump) {
      targets.add(jump.label);
    } else if (insn instanceof TableSwitchInsnNode table) {
      targets.add(table.dflt);
      targets.addAll(table.labels);
    } else if (insn instanceof LookupSwitchInsnNode lookup) {
      targets.add(lookup.dflt);
      targets.addAll(lookup.labels);
    }
    return targets;
  }

  /** Tells whether the first local is {@code this} all through a method. */
  public static boolean keepsReceiver(MethodNode method) {
    for (AbstractInsnNode insn : method.instructions) {
      if (insn instanceof VarInsnNode local && local.var == 0 && local.getOpcode() != ALOAD) {
        return false;
      }
    }
    return (method.access & ACC_STATIC) == 0;
  }

  /** Returns the {@code monitorexit} with which a handler starts, if it does. */
  public static @Nullable AbstractInsnNode releaseIn(LabelNode handler) {
    AbstractInsnNode insn = firstInstruction(handler);
    while (insn.getOpcode() == ASTORE || insn.getOpcode() == ALOAD) {
      insn = firstInstruction(insn.getNext());
    }
    return insn.getOpcode() == MONITOREXIT ? insn : null;
  }

  /** Skips labels and line numbers. */
  public static AbstractInsnNode firstInstruction(AbstractInsnNode from) {
    AbstractInsnNode insn = from;
    while (insn.getOpcode() < 0 && insn.getNext() != null) {
      insn = insn.getNext();
    }
    return insn;
  }

  public static int handleKind(int opcode) {
    return switch (opcode) {
      case INVOKESTATIC -> H_INVOKESTATIC;
      case INVOKESPECIAL -> H_INVOKESPECIAL;
      case INVOKEVIRTUAL -> H_INVOKEVIRTUAL;
      default -> H_INVOKEINTERFACE;
    };
  }

  /** Tells whether a method is the loop that runs a transaction's attempts. */
  public static boolean isStub(MethodNode method) {
    for (AbstractInsnNode insn : method.instructions) {
      if (insn instanceof MethodInsnNode call
          && call.owner.equals(BRIDGE)
          && (call.name.equals("begin") || call.name.equals("beginSnapshot"))) {
        return true;
      }
    }
    return false;
  }
}
