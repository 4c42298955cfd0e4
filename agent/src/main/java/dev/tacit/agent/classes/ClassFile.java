package dev.tacit.agent.classes;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V1_7;
import static org.objectweb.asm.Opcodes.V1_8;

import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.jvm.ClassKinds;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.tools.Capture;
import dev.tacit.agent.tools.Redefinitions;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.commons.JSRInlinerAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** The bytecode of a loaded class, as it now runs. */
public final class ClassFile {
  public static final String NON_TRANSACTIONAL = "Ldev/tacit/stm/NonTransactional;";
  public static final String TOO_NEW =
      "its class file is newer than this agent can read, so upgrade Tacit";

  private static final int VERSION_OFFSET = 6;

  private static final ClassValue<ClassFile> FILES =
      new ClassValue<>() {
        @Override
        protected ClassFile computeValue(Class<?> type) {
          return new ClassFile(type, parse(read(type)));
        }
      };

  private final ClassReader reader;
  private final List<Member> instanceFields = new ArrayList<>();
  private final Set<String> untrackedMethods = new HashSet<>();
  private boolean isUntracked;
  private @Nullable String source;

  private ClassFile(Class<?> type, ClassReader reader) {
    this.reader = reader;
    reader.accept(new Outline(type), ClassReader.SKIP_CODE);
  }

  /** Returns the class file, or throws {@link Unsupported}. */
  public static ClassFile of(Class<?> type) {
    return FILES.get(type);
  }

  public static void forget(Class<?> type) {
    FILES.remove(type);
  }

  public static ClassReader parse(byte[] classFile) {
    try {
      return new ClassReader(classFile);
    } catch (IllegalArgumentException e) {
      throw new Unsupported(TOO_NEW, e);
    }
  }

  /** Parses a class of any version, to read its declarations. It is not for writing it again. */
  public static ClassReader parseAnyVersion(byte[] classFile) {
    byte[] readable = classFile.clone();
    readable[VERSION_OFFSET] = 0;
    readable[VERSION_OFFSET + 1] = V1_8;
    return new ClassReader(readable);
  }

  /** Tells whether ASM refuses the version, by showing it that alone. */
  public static boolean isTooNew(byte[] classFile) {
    byte[] header = new byte[2 * VERSION_OFFSET];
    System.arraycopy(classFile, 0, header, 0, Math.min(classFile.length, VERSION_OFFSET + 2));
    try {
      return majorVersion(new ClassReader(header)) > Short.MAX_VALUE; // ASM reads it signed
    } catch (IllegalArgumentException e) {
      return true;
    }
  }

  public static int majorVersion(ClassReader reader) {
    return reader.readUnsignedShort(VERSION_OFFSET);
  }

  private static byte[] read(Class<?> type) {
    if (type.isHidden()) {
      throw new Unsupported("it belongs to a hidden class, whose bytecode cannot be read");
    }
    if (ClassKinds.isJdk(type) && !Redefinitions.anyOf(type)) {
      try (InputStream in = type.getModule().getResourceAsStream(Names.internal(type) + ".class")) {
        if (in != null) {
          return in.readAllBytes();
        }
      } catch (IOException e) {
        throw new Unsupported("its class file cannot be read", e);
      }
    }
    return Capture.bytesOf(type);
  }

  public @Nullable String source() {
    return source;
  }

  public List<Member> instanceFields() {
    return instanceFields;
  }

  public boolean declaresFinalInstanceField() {
    for (Member field : instanceFields) {
      if (field.is(Modifier.FINAL)) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether the method, or the class, is marked {@code @NonTransactional}. */
  public boolean isNonTransactional(Member method) {
    // A lambda is not a method of the class to its author, and may be the body of a transaction.
    return (isUntracked && !Names.isLambdaBody(method.name()))
        || untrackedMethods.contains(method.name() + method.descriptor());
  }

  /** Returns a copy of the method's code, without frames or subroutines. */
  public MethodNode method(String name, String descriptor) {
    List<MethodNode> found = new ArrayList<>(1);
    accept(
        new ClassVisitor(ASM9) {
          @Override
          public @Nullable MethodVisitor visitMethod(
              int access, String n, String d, String signature, String[] exceptions) {
            if (!n.equals(name) || !d.equals(descriptor)) {
              return null;
            }
            found.add(
                majorVersion(reader) < V1_7
                    ? new JSRInlinerAdapter(null, access, n, d, null, null)
                    : new MethodNode(access, n, d, null, null));
            return found.get(0);
          }
        });
    if (found.isEmpty() || found.get(0).instructions.size() == 0) {
      throw new Unsupported("it has no bytecode");
    }
    return found.get(0);
  }

  /** Tells whether the method does nothing but return. */
  public boolean isEmpty(Member method) {
    for (AbstractInsnNode insn : method(method.name(), method.descriptor()).instructions) {
      if (insn.getOpcode() >= 0) {
        return insn.getOpcode() == RETURN;
      }
    }
    return false;
  }

  public void accept(ClassVisitor visitor) {
    reader.accept(visitor, ClassReader.SKIP_FRAMES);
  }

  private final class Outline extends ClassVisitor {
    private final Class<?> type;

    Outline(Class<?> type) {
      super(ASM9);
      this.type = type;
    }

    @Override
    public void visitSource(String file, String debug) {
      source = file;
    }

    @Override
    public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
      isUntracked |= annotation.equals(NON_TRANSACTIONAL);
      return null;
    }

    @Override
    public @Nullable FieldVisitor visitField(
        int access, String name, String descriptor, String signature, Object value) {
      if ((access & ACC_STATIC) == 0) {
        instanceFields.add(new Member(type, name, descriptor, access));
      }
      return null;
    }

    @Override
    public @Nullable MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      if (ClassKinds.isJdk(type)) {
        return null;
      }
      return new MethodVisitor(ASM9) {
        @Override
        public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
          if (annotation.equals(NON_TRANSACTIONAL)) {
            untrackedMethods.add(name + descriptor);
          }
          return null;
        }
      };
    }
  }
}
