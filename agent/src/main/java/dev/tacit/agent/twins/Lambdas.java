package dev.tacit.agent.twins;

import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.H_INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.I2B;
import static org.objectweb.asm.Opcodes.I2C;
import static org.objectweb.asm.Opcodes.I2S;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.POP;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Scope;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleInfo;
import java.lang.reflect.Modifier;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Rebuilds the method of a lambda's class, which is hidden and has no class file, from the code
 * that the JVM runs. So every cast and conversion is the metafactory's own. The method is then
 * twinned like any other.
 */
final class Lambdas extends LambdaReader.Visitor {
  private static final String NUMBER = "java/lang/Number";

  private final Member method;
  private final MethodNode rebuilt;

  private Lambdas(Member method, MethodNode rebuilt) {
    super(rebuilt);
    this.method = method;
    this.rebuilt = rebuilt;
  }

  /** Returns a new copy of the method, or throws {@link Unsupported}. */
  static MethodNode rebuild(Member method) {
    if (method.is(Modifier.STATIC | Modifier.SYNCHRONIZED)) {
      throw new Unsupported("it belongs to a hidden class, whose bytecode cannot be read");
    }
    MethodNode rebuilt = new MethodNode(ACC_PUBLIC, method.name(), method.descriptor(), null, null);
    rebuilt.maxLocals = Bytecode.slots(method.operands());
    new LambdaReader(method).accept(new Lambdas(method, rebuilt));
    return rebuilt;
  }

  /**
   * A lambda that may not call its target, a protected one for instance, calls a handle. That would
   * be opaque, and a twin may call anything, so this calls the target.
   */
  @Override
  void visitHandleCall(String descriptor) {
    if (!(Jvm.classData(method.owner()) instanceof MethodHandle handle)
        || !handle.type().toMethodDescriptorString().equals(descriptor)) {
      throw new Unsupported("it calls a method handle with the wrong type");
    }
    MethodHandleInfo target = Jvm.trusted().revealDirect(handle);
    Class<?> owner = target.getDeclaringClass();
    if (!canName(owner)) {
      throw new Unsupported("its target is in a hidden class, or in one that it cannot name");
    }
    String type = target.getMethodType().toMethodDescriptorString();
    int opcode =
        switch (target.getReferenceKind()) {
          case H_INVOKESTATIC -> INVOKESTATIC;
          case H_INVOKEVIRTUAL -> INVOKEVIRTUAL;
          case H_INVOKESPECIAL -> INVOKESPECIAL;
          default -> throw new Unsupported("it calls a method handle of an unknown kind");
        };
    if (Jvm.resolve(target.getReferenceKind(), owner, target.getName(), type, null)
        .isCallerSensitive()) {
      throw new Unsupported("its target looks at who calls it");
    }
    if (opcode == INVOKESPECIAL) {
      checkReceiver(Type.getArgumentTypes(type));
    }
    mv.visitMethodInsn(opcode, Names.internal(owner), target.getName(), type, owner.isInterface());
  }

  private boolean canName(Class<?> type) {
    try {
      return !type.isHidden() && new Scope(method.owner()).load(Names.internal(type)) == type;
    } catch (NoClassDefFoundError e) {
      return false;
    }
  }

  /** A twin takes the receiver of an {@code invokespecial} to be {@code this}, and so not null. */
  private void checkReceiver(Type[] arguments) {
    Bytecode.spill(mv, arguments, rebuilt.maxLocals);
    mv.visitInsn(DUP);
    mv.visitMethodInsn(
        INVOKEVIRTUAL, Bytecode.OBJECT_NAME, "getClass", "()Ljava/lang/Class;", false);
    mv.visitInsn(POP);
    rebuilt.maxLocals = Bytecode.load(mv, arguments, rebuilt.maxLocals);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean inInterface) {
    boolean unboxes =
        opcode == INVOKEVIRTUAL && owner.startsWith("java/lang/") && name.endsWith("Value");
    if (unboxes) {
      checkExists(owner, name, descriptor);
    }
    // Newer JDKs unbox through Number. Naming the box saves the twin a virtual call.
    String named = unboxes && owner.equals(NUMBER) ? numberOnStack() : owner;
    mv.visitMethodInsn(opcode, named, name, descriptor, inInterface);
  }

  /** JDK 17 may write {@code Byte.booleanValue()}, where a twin would check for null first. */
  private static void checkExists(String owner, String name, String descriptor) {
    try {
      Jvm.resolve(H_INVOKEVIRTUAL, Jvm.jdkClass(owner.replace('/', '.')), name, descriptor, null);
    } catch (NoSuchMethodError e) {
      throw new Unsupported("it calls a method that does not exist", e);
    }
  }

  private String numberOnStack() {
    AbstractInsnNode last = rebuilt.instructions.getLast();
    String type = NUMBER;
    if (last instanceof TypeInsnNode cast) {
      type = cast.desc;
    } else if (last instanceof MethodInsnNode call) {
      type = Type.getReturnType(call.desc).getInternalName();
    }
    return type.startsWith("java/lang/") ? type : NUMBER;
  }

  /** The JVM narrows a result to the method's type, but the twin's type is {@code int}. */
  @Override
  public void visitInsn(int opcode) {
    if (opcode == IRETURN) {
      switch (method.result().getSort()) {
        case Type.BYTE -> mv.visitInsn(I2B);
        case Type.CHAR -> mv.visitInsn(I2C);
        case Type.SHORT -> mv.visitInsn(I2S);
        case Type.BOOLEAN -> {
          mv.visitInsn(ICONST_1);
          mv.visitInsn(IAND);
        }
        default -> {}
      }
    }
    mv.visitInsn(opcode);
  }
}
