package dev.tacit.agent.debug;

import static org.objectweb.asm.Opcodes.ASM9;

import dev.tacit.agent.bytecode.Names;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;

/** Takes the line numbers out of a class file. */
final class LineNumbers extends ClassVisitor {
  private LineNumbers(ClassVisitor next) {
    super(ASM9, next);
  }

  /** Loads all that stripping uses, since a class cannot be loaded while it is being stripped. */
  static void prepare() throws IOException {
    for (Class<?> sample : List.of(LineNumbers.class, Debugging.class, ClassReader.class)) {
      try (InputStream in =
          sample.getModule().getResourceAsStream(Names.internal(sample) + ".class")) {
        strip(Objects.requireNonNull(in).readAllBytes());
      }
    }
  }

  static byte[] strip(byte[] classFile) {
    ClassReader reader = new ClassReader(classFile);
    // With a constant pool in another order, JDK 17 garbles a record that it retransforms.
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(new LineNumbers(writer), 0);
    return writer.toByteArray();
  }

  @Override
  public MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    return new MethodVisitor(
        ASM9, super.visitMethod(access, name, descriptor, signature, exceptions)) {
      @Override
      public void visitLineNumber(int line, Label start) {}
    };
  }
}
