package dev.tacit.agent.boot;

import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ASM9;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;

/**
 * A step of the build: copies each template to a resource, under the names that it will run with.
 * Doing this at start-up would cost every application about a tenth of a second.
 */
public final class Copier {
  private static final String BOOT = "dev/tacit/agent/boot/";
  private static final String ADDRESS = "dev/tacit/stm/spi/Address";
  private static final String MACHINE = BOOT + "UnsafeMachine";

  private static final Map<String, String> NAMES =
      Map.ofEntries(
          Map.entry(BOOT + "Unsafe", "jdk/internal/misc/Unsafe"),
          Map.entry(BOOT + "Upcalls", "java/lang/TacitUpcalls"),
          Map.entry(BOOT + "Bridge", Bridge.NAME));
  private static final Map<String, String> NAMES_IN_JAVA_LANG =
      Map.of(ADDRESS, "java/lang/TacitAddress", MACHINE, "java/lang/TacitMachine");

  private Copier() {}

  /** Takes the directory of compiled classes. */
  public static void main(String[] arguments) throws IOException {
    Path boot = Path.of(arguments[0], BOOT);
    Files.write(boot.resolve("Machine.copy"), copy(MACHINE, false));
    Files.write(boot.resolve("TxnUpcalls.copy"), copy("dev/tacit/agent/TxnUpcalls", false));
    Files.write(boot.resolve("TacitAddress.copy"), copy(ADDRESS, true));
    Files.write(boot.resolve("TacitMachine.copy"), copy(MACHINE, true));
    Files.write(boot.resolve("TacitUpcalls.copy"), copy(BOOT + "Upcalls", true));
    Files.write(boot.resolve("TacitBridge.copy"), copy(BOOT + "Bridge", true));
  }

  private static byte[] copy(String template, boolean toJavaLang) throws IOException {
    ClassWriter writer = new ClassWriter(0);
    ClassVisitor next = toJavaLang ? new BootClass(writer) : writer;
    // With no line numbers, a debugger steps through a copy.
    try (InputStream in = Copier.class.getResourceAsStream("/" + template + ".class")) {
      new ClassReader(in)
          .accept(new ClassRemapper(next, new Renamer(toJavaLang)), ClassReader.SKIP_DEBUG);
    }
    return writer.toByteArray();
  }

  private static final class Renamer extends Remapper {
    private final boolean toJavaLang;

    Renamer(boolean toJavaLang) {
      super(ASM9);
      this.toJavaLang = toJavaLang;
    }

    @Override
    public String map(String name) {
      return NAMES.getOrDefault(
          name, toJavaLang ? NAMES_IN_JAVA_LANG.getOrDefault(name, name) : name);
    }

    @Override
    public String mapMethodName(String owner, String name, String descriptor) {
      return name.equals("wideArrayBaseOffset") ? "arrayBaseOffset" : name;
    }
  }

  /**
   * Fits a class for {@code java.lang}: it cannot implement our interfaces there, but may use the
   * JDK's compiler hints. It is marked synthetic, so that no source file can name it.
   */
  private static final class BootClass extends ClassVisitor {
    BootClass(ClassVisitor next) {
      super(ASM9, next);
    }

    @Override
    public void visit(
        int version, int access, String name, String signature, String parent, String[] unused) {
      int visible = NAMES.containsValue(name) ? access : access & ~ACC_PUBLIC;
      super.visit(version, visible | ACC_SYNTHETIC, name, signature, parent, null);
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      MethodVisitor method = super.visitMethod(access, name, descriptor, signature, exceptions);
      method.visitAnnotation("Ljdk/internal/vm/annotation/Hidden;", true).visitEnd();
      return new Hints(method);
    }
  }

  private static final class Hints extends MethodVisitor {
    private int slots;
    private @Nullable String inlining = "ForceInline";

    Hints(MethodVisitor next) {
      super(ASM9, next);
    }

    @Override
    public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
      if (descriptor.equals("L" + BOOT + "OutOfLine;")) {
        inlining = "DontInline";
      } else if (descriptor.equals("L" + BOOT + "InlineIfHot;")) {
        inlining = null;
      }
      if (!descriptor.equals("L" + BOOT + "FrameSlots;")) {
        return null;
      }
      return new AnnotationVisitor(ASM9) {
        @Override
        public void visit(String name, Object value) {
          slots = (Integer) value;
        }
      };
    }

    @Override
    public void visitCode() {
      if (inlining != null) {
        super.visitAnnotation("Ljdk/internal/vm/annotation/" + inlining + ";", true).visitEnd();
      }
      super.visitCode();
    }

    @Override
    public void visitMaxs(int maxStack, int maxLocals) {
      super.visitMaxs(maxStack, Math.max(maxLocals, slots));
    }
  }
}
