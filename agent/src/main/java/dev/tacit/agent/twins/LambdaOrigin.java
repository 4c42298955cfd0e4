package dev.tacit.agent.twins;

import static org.objectweb.asm.Opcodes.*;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.H_INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.H_NEWINVOKESPECIAL;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.classes.ClassFile;
import dev.tacit.agent.jvm.ClassKinds;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Scope;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleInfo;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Works out what a lambda's class was made from, even if that was before the agent started.
 *
 * <p>The class's constant pool names the implementation, among the boxing and unboxing calls and
 * the constructors that any lambda may have. For a method reference, the instruction that made it
 * gives the types that its arguments are cast to.
 */
final class LambdaOrigin implements Jvm.PoolVisitor {
  private static final Set<String> HOUSEKEEPING =
      Set.of(
          Bytecode.OBJECT_NAME,
          "java/lang/invoke/SerializedLambda",
          "java/io/NotSerializableException");

  private final Member method;
  private final int operands;
  private final Set<String> texts = new HashSet<>();
  private final List<Handle> conversions = new ArrayList<>();
  private final List<Handle> others = new ArrayList<>();
  private final Handle implementation;

  LambdaOrigin(Member method, int captures) {
    this.method = method;
    this.operands = captures + Type.getArgumentCount(method.descriptor());
    implementation =
        Jvm.classData(method.owner()) instanceof MethodHandle handle ? reveal(handle) : search();
  }

  Handle implementation() {
    return implementation;
  }

  /** A lambda that cannot call its implementation directly, a protected one, holds a handle. */
  private static Handle reveal(MethodHandle handle) {
    MethodHandleInfo info = Jvm.trusted().revealDirect(handle);
    Class<?> owner = info.getDeclaringClass();
    if (owner.isHidden()) {
      throw new Unsupported("it belongs to a hidden class, whose bytecode cannot be read");
    }
    String descriptor = info.getMethodType().toMethodDescriptorString();
    return new Handle(
        info.getReferenceKind(),
        Names.internal(owner),
        info.getName(),
        descriptor,
        owner.isInterface());
  }

  private Handle search() {
    Jvm.readPool(method.owner(), this);
    if (others.size() == 1) {
      return others.get(0);
    }
    if (others.isEmpty() && !conversions.isEmpty() && operands == 1) {
      // A reference to a conversion, as in Integer::intValue. Any that comes before it can only
      // box or widen, and those that follow are implied by the result's type.
      return conversions.get(0);
    }
    if (others.isEmpty() && operands == 0) {
      return new Handle(H_NEWINVOKESPECIAL, Bytecode.OBJECT_NAME, "<init>", "()V", false);
    }
    throw new Unsupported("the implementation of the lambda cannot be told");
  }

  @Override
  public void text(String text) {
    texts.add(text);
  }

  @Override
  public void method(String owner, String name, String descriptor, boolean inInterface) {
    boolean constructs = name.equals("<init>");
    if (constructs && (HOUSEKEEPING.contains(owner) || owner.contains(ClassKinds.LAMBDA_MARK))) {
      return;
    }
    int parameters = Type.getArgumentCount(descriptor);
    int kind;
    if (constructs) {
      kind = H_NEWINVOKESPECIAL;
    } else if (parameters == operands) {
      kind = H_INVOKESTATIC;
    } else {
      kind = inInterface ? H_INVOKEINTERFACE : H_INVOKEVIRTUAL;
    }
    Handle handle = new Handle(kind, owner, name, descriptor, inInterface);
    (isConversion(handle) ? conversions : others).add(handle);
  }

  private static boolean isConversion(Handle call) {
    Type primitive = Lambdas.primitiveIn(Type.getObjectType(call.getOwner()));
    if (primitive == null && !call.getOwner().equals("java/lang/Number")) {
      return false;
    }
    return (call.getName().equals("valueOf") && call.getDesc().startsWith("(" + primitive + ")"))
        || (call.getName().endsWith("Value") && call.getDesc().startsWith("()"));
  }

  /**
   * Returns the types of the parameters as the source had them. If several instructions could have
   * made this lambda and they differ on a parameter, that keeps its erased type.
   */
  Type[] declaredParameters() {
    Type[] erased = Type.getArgumentTypes(method.descriptor());
    if (erased.length == 0 || Names.isLambdaBody(implementation.getName())) {
      return erased; // the compiler gave the body exactly the declared types
    }
    List<Type[]> candidates = findCandidates(erased);
    Type[] declared = candidates.isEmpty() ? erased : candidates.get(0);
    for (Type[] candidate : candidates) {
      for (int i = 0; i < declared.length; i++) {
        declared[i] = declared[i].equals(candidate[i]) ? declared[i] : erased[i];
      }
    }
    return declared;
  }

  private List<Type[]> findCandidates(Type[] erased) {
    List<Type[]> candidates = new ArrayList<>();
    MethodVisitor finder =
        new MethodVisitor(ASM9) {
          @Override
          public void visitInvokeDynamicInsn(
              String name, String descriptor, Handle bootstrap, Object... arguments) {
            if (bootstrap.getOwner().equals(Bytecode.METAFACTORY)
                && name.equals(method.name())
                && arguments[1] instanceof Handle target
                && target.getName().equals(implementation.getName())
                && target.getDesc().equals(implementation.getDesc())) {
              Type[] declared = ((Type) arguments[2]).getArgumentTypes();
              if (declared.length == erased.length && castsAreInPool(declared, erased)) {
                candidates.add(declared);
              }
            }
          }
        };
    Class<?> lambda = method.owner();
    String host = Names.internal(lambda);
    try {
      ClassFile.of(
              new Scope(lambda).load(host.substring(0, host.lastIndexOf(ClassKinds.LAMBDA_MARK))))
          .accept(
              new ClassVisitor(ASM9) {
                @Override
                public MethodVisitor visitMethod(
                    int access, String name, String descriptor, String signature, String[] thrown) {
                  return finder;
                }
              });
    } catch (NoClassDefFoundError hostIsHidden) {
      return List.of();
    }
    return candidates;
  }

  private boolean castsAreInPool(Type[] declared, Type[] erased) {
    for (int i = 0; i < declared.length; i++) {
      boolean isCast = Bytecode.isReference(declared[i]) && !declared[i].equals(erased[i]);
      boolean poolWasRead = !texts.isEmpty();
      if (isCast && poolWasRead && !texts.contains(declared[i].getInternalName())) {
        return false;
      }
    }
    return true;
  }
}
