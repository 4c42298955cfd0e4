package dev.tacit.agent.twins;

import static org.objectweb.asm.Opcodes.ACC_STATIC;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.bytecode.Parameters;
import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.classes.ClassFile;
import dev.tacit.agent.codegen.GeneratedClass;
import dev.tacit.agent.codegen.Origins;
import dev.tacit.agent.jvm.ClassKinds;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Scope;
import dev.tacit.agent.loops.LocalArrays;
import dev.tacit.agent.loops.Unguarded;
import dev.tacit.agent.tools.Coverage;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Modifier;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassTooLargeException;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * Generates twins. The twin of a method does what the method does, through a transaction. It is the
 * one static method of a new class, and takes the receiver first and the transaction last.
 *
 * <p>A twin is <i>erased</i>: every reference in it is an {@code Object} to the verifier. So it
 * loads no class that the original would not, needs no cast after a read, and may hold an object
 * whose constructor has yet to run. It is safe because the original was verified. The checks that
 * the JVM makes while running stay, in the twin or in the bridge.
 *
 * <pre>
 * locals:  the original's | transaction | those that ControlFlow adds | scratch
 * </pre>
 */
public final class Twins {
  /** In instructions and labels. C2's own limit is 325 bytes. */
  private static final int LONGEST_INLINED = 500;

  private Twins() {}

  /** Returns the twin of a method, or throws {@link Unsupported}. */
  public static MethodHandle of(Member method, Linker linker) {
    Class<?> owner = method.owner();
    if (method.is(Modifier.NATIVE)) {
      throw new Unsupported("it is native");
    }
    if (ClassKinds.isLambda(owner)) {
      return generate(linker, owner, null, method.name(), () -> Lambdas.rebuild(method), true);
    }
    ClassFile file = ClassFile.of(owner);
    // The JVM starts a stack trace below the exception's own constructors, but would not know
    // their twins. It does skip hidden frames.
    boolean fillsInTrace =
        Throwable.class.isAssignableFrom(owner)
            && (method.name().equals("<init>") || method.name().equals("fillInStackTrace"));
    Supplier<MethodNode> code = () -> file.method(method.name(), method.descriptor());
    return generate(linker, owner, file.source(), method.name(), code, fillsInTrace);
  }

  /** Returns the twin of the body of an {@code @Atomic} method, under that method's name. */
  public static MethodHandle ofBody(Class<?> owner, String name, String descriptor, Linker linker) {
    ClassFile file = ClassFile.of(owner);
    Supplier<MethodNode> body = () -> file.method(Names.BODY_PREFIX + name, descriptor);
    return generate(linker, owner, file.source(), Names.BODY_PREFIX + name, body, false);
  }

  /** Returns a hidden twin of a static method that the class does not have. */
  public static MethodHandle ofFragment(Class<?> owner, Supplier<MethodNode> code, Linker linker) {
    return generate(linker, owner, null, code.get().name, code, true);
  }

  private static MethodHandle generate(
      Linker linker,
      Class<?> owner,
      @Nullable String source,
      String name,
      Supplier<MethodNode> original,
      boolean hidden) {
    try {
      MethodNode method = original.get();
      Scope scope = new Scope(owner);
      ReadyFields fields = new ReadyFields(scope);
      int tx = prepare(owner, method, linker.flavor(), fields);
      Type[] operands = Bytecode.operands(method.desc, (method.access & ACC_STATIC) == 0);
      String descriptor = Bytecode.twinDescriptor(operands, Type.getReturnType(method.desc));
      GeneratedClass twin = new GeneratedClass(owner, source, name, descriptor);
      if (method.instructions.size() > LONGEST_INLINED) {
        twin.ruleOutInlining();
      }
      twin.code.visitCode();
      Parameters.receive(twin.code, operands, tx);
      int[] callsAfter = translate(new LazyLinks(linker, scope), method, twin, tx);
      Supplier<MethodNode> again =
          () -> {
            MethodNode copy = original.get();
            prepare(owner, copy, linker.flavor(), fields);
            return copy;
          };
      // The JVM has no message for a null that a lambda's own class meets.
      return twin.define(hidden, owner.isHidden() ? null : new Origins(again, callsAfter));
    } catch (MethodTooLargeException | ClassTooLargeException e) {
      if (linker.flavor() == Flavor.DIRECT) {
        return generate(linker.logged(), owner, source, name, original, hidden);
      }
      throw new Unsupported("it is too large to be rewritten, so split it into smaller methods");
    } catch (LinkageError | IndexOutOfBoundsException | NegativeArraySizeException e) {
      throw new Unsupported(Unsupported.INVALID, e);
    }
  }

  /** Makes the changes that need to see the whole method, and returns the transaction's local. */
  private static int prepare(Class<?> owner, MethodNode method, Flavor flavor, ReadyFields fields) {
    Records.expand(owner, method);
    Coverage.leaveProbesPlain(method);
    int tx = method.maxLocals++;
    Immutables.freezeFinalFields(owner, method);
    Immutables.adoptOwnArrays(method, tx);
    ControlFlow.rewrite(owner, method, tx, flavor, fields);
    return tx;
  }

  /** Rewrites one instruction at a time, and returns what {@link Origins} needs. */
  private static int[] translate(LazyLinks links, MethodNode method, GeneratedClass twin, int tx) {
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      twin.code.visitTryCatchBlock(
          block.start.getLabel(), block.end.getLabel(), block.handler.getLabel(), block.type);
    }
    MethodVisitor calls = new CallRewriter(links, twin, tx, method.maxLocals);
    Set<AbstractInsnNode> unguarded = LocalArrays.accessesIn(method);
    Flavor flavor = links.linker().flavor();
    FieldChoices choices = new FieldChoices(method, flavor);
    AccessRewriter accesses =
        flavor == Flavor.DIRECT
            ? new DirectAccesses(links, method, twin, tx, calls)
            : new AccessRewriter(links, method, twin, tx, calls);
    int[] callsAfter = new int[method.instructions.size()];
    int index = 0;
    for (AbstractInsnNode insn : method.instructions) {
      if (insn instanceof Unguarded hoisted) {
        hoisted.emit(twin.code);
      } else if (unguarded.contains(insn)) {
        insn.accept(twin.code);
      } else if (!choices.translate(insn, accesses)) {
        accesses.translate(insn);
      }
      callsAfter[index++] = twin.code.calls();
    }
    twin.code.visitMaxs(0, 0);
    return callsAfter;
  }
}
