package dev.tacit.agent.debug;

import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.V1_7;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.bytecode.Parameters;
import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.classes.ClassFile;
import dev.tacit.agent.codegen.Dump;
import dev.tacit.agent.tools.Coverage;
import java.util.HashSet;
import java.util.ListIterator;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.commons.AnalyzerAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;

/** Rewrites those of a class's methods that can serve as their own twins. */
final class ClassRewriter {
  private ClassRewriter() {}

  /** Returns the rewritten class, or null if it is too old or too new for that. */
  static byte @Nullable [] rewrite(ClassLoader loader, byte[] classFile) {
    Set<String> tooLarge = new HashSet<>();
    while (true) {
      ClassNode type = read(classFile);
      if (type == null) {
        return null;
      }
      Set<String> rewritten = new HashSet<>();
      for (ListIterator<MethodNode> methods = type.methods.listIterator(); methods.hasNext(); ) {
        MethodNode method = methods.next();
        if (method.name.startsWith(Names.BODY_PREFIX)) {
          method.access &= ~ACC_SYNTHETIC; // Debuggers step over such methods.
        }
        MethodNode forked =
            tooLarge.contains(method.name + method.desc) ? null : tryFork(type, method);
        if (forked != null) {
          methods.set(forked);
          rewritten.add(method.name + method.desc);
        }
      }
      try {
        byte[] result = write(type, classFile);
        InPlace.note(loader, type.name, rewritten);
        Dump.write(type.name, result);
        return result;
      } catch (MethodTooLargeException e) {
        if (!tooLarge.add(e.getMethodName() + e.getDescriptor())) {
          throw e;
        }
      }
    }
  }

  /** Returns the class from which twins are made. Only its stubs differ, as they do in the JVM. */
  static byte @Nullable [] hideStubs(byte[] classFile) {
    ClassNode type = read(classFile);
    return type == null ? null : write(type, classFile);
  }

  /** A stub loses its line, so that a breakpoint there has one place, in the body. */
  private static @Nullable ClassNode read(byte[] classFile) {
    ClassNode type = new ClassNode();
    try {
      ClassFile.parse(classFile).accept(type, ClassReader.EXPAND_FRAMES);
    } catch (Unsupported tooNew) {
      return null;
    }
    for (MethodNode method : type.methods) {
      if (Bytecode.isStub(method)) {
        for (AbstractInsnNode insn : method.instructions.toArray()) {
          if (insn instanceof LineNumberNode) {
            method.instructions.remove(insn);
          }
        }
      }
    }
    return (char) type.version < V1_7 ? null : type;
  }

  private static byte[] write(ClassNode type, byte[] original) {
    ClassWriter writer = new ClassWriter(ClassFile.parse(original), ClassWriter.COMPUTE_MAXS);
    type.accept(writer);
    return writer.toByteArray();
  }

  private static @Nullable MethodNode tryFork(ClassNode type, MethodNode method) {
    if (method.instructions.size() == 0
        || method.name.equals("<clinit>")
        || method.name.equals(Coverage.INIT)
        || Bytecode.isStub(method)
        || Parameters.areWide(Bytecode.operands(method.desc, true))) {
      return null;
    }
    MethodNode copy = blankLike(method);
    method.accept(copy);
    try {
      Coverage.leaveProbesPlain(copy);
      int tx = Notices.addTo(copy);
      MethodNode forked = blankLike(method);
      copy.accept(
          new Forks(
              type,
              tx,
              new AnalyzerAdapter(type.name, method.access, method.name, method.desc, forked)));
      return forked;
    } catch (Unsupported keepsItsOrdinaryTwin) {
      return null;
    }
  }

  private static MethodNode blankLike(MethodNode method) {
    return new MethodNode(
        method.access,
        method.name,
        method.desc,
        method.signature,
        method.exceptions.toArray(new String[0]));
  }
}
