package dev.tacit.agent.load;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_BRIDGE;
import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ASM9;

import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.classes.ClassFile;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.tree.MethodNode;

/**
 * What a class file says about {@code @Atomic}. It loads no class and needs no running agent, so
 * the agent and the {@code guard} command judge a class alike.
 */
public final class Outline {
  static final String ATOMIC = "Ldev/tacit/stm/Atomic;";

  private final ClassReader reader;
  private final List<Method> methods = new ArrayList<>();
  private @Nullable String source;
  private boolean isKotlin;
  private boolean isNonTransactional;

  /** Reads a class, and throws some {@link RuntimeException} if it is damaged. */
  public Outline(ClassReader reader) {
    this.reader = reader;
    reader.accept(new Collector(), ClassReader.SKIP_CODE);
  }

  /** Tells whether the class of this name is Tacit's. Those check for the agent themselves. */
  public static boolean isTacits(String name) {
    return name.startsWith("dev/tacit/agent/")
        || name.startsWith("dev/tacit/stm/")
        || name.startsWith("dev/tacit/structures/");
  }

  /** Returns the internal name. */
  public String name() {
    return reader.getClassName();
  }

  public boolean is(int modifier) {
    return (reader.getAccess() & modifier) != 0;
  }

  @Nullable String superName() {
    return reader.getSuperName();
  }

  /** Returns the names of the direct superclass and interfaces. */
  List<String> parents() {
    List<String> parents = new ArrayList<>();
    if (reader.getSuperName() != null) {
      parents.add(reader.getSuperName());
    }
    Collections.addAll(parents, reader.getInterfaces());
    return parents;
  }

  /** Tells whether nobody wrote the class, as with a proxy or a mock. */
  boolean isGenerated() {
    return source == null || source.startsWith("<") || is(ACC_SYNTHETIC);
  }

  public @Nullable Method method(String name, String descriptor) {
    for (Method method : methods) {
      if (method.name.equals(name) && method.descriptor.equals(descriptor)) {
        return method;
      }
    }
    return null;
  }

  /** Returns the {@code @Atomic} methods. */
  List<Method> atomicMethods() {
    List<Method> atomic = new ArrayList<>();
    for (Method method : methods) {
      if (method.isAtomic) {
        atomic.add(method);
      }
    }
    return atomic;
  }

  /** Returns the {@code @Atomic} methods, less those that the agent has made into stubs. */
  public List<Method> methodsToRewrite() {
    List<Method> left = new ArrayList<>();
    for (Method method : atomicMethods()) {
      Method body = method(Names.BODY_PREFIX + method.name, method.descriptor);
      if (body == null || !body.is(ACC_SYNTHETIC)) {
        left.add(method);
      }
    }
    return left;
  }

  /** A method of the class. */
  public final class Method {
    public final String name;
    public final String descriptor;

    private final int access;
    private boolean isAtomic;
    private boolean optsOut;

    private Method(int access, String name, String descriptor) {
      this.access = access;
      this.name = name;
      this.descriptor = descriptor;
    }

    Outline owner() {
      return Outline.this;
    }

    boolean is(int modifiers) {
      return (access & modifiers) != 0;
    }

    /** Tells whether the author has said how it runs, with either of Tacit's annotations. */
    boolean isAnnotated() {
      return isAtomic || optsOut || isNonTransactional;
    }

    /** Says why the method cannot be a transaction, after its name. Returns null if it can. */
    public @Nullable String fault() {
      if (is(ACC_ABSTRACT | ACC_NATIVE) || name.startsWith("<")) {
        return "has no body, so move @Atomic to a method that has one"
            + (isKotlin ? Kotlin.ABOUT_INTERFACES : "");
      }
      return isKotlin ? Kotlin.faultOf(this) : null;
    }

    /** Reads the method's code. */
    public MethodNode code() {
      MethodNode code = new MethodNode(access, name, descriptor, null, null);
      reader.accept(
          new ClassVisitor(ASM9) {
            @Override
            public @Nullable MethodVisitor visitMethod(
                int flags, String n, String d, String signature, String[] exceptions) {
              return n.equals(name) && d.equals(descriptor) ? code : null;
            }
          },
          ClassReader.SKIP_FRAMES);
      return code;
    }

    @Override
    public String toString() {
      return Names.method(Outline.this.name(), name, descriptor);
    }
  }

  private final class Collector extends ClassVisitor {
    Collector() {
      super(ASM9);
    }

    @Override
    public void visitSource(String file, String debug) {
      source = file;
    }

    @Override
    public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
      isKotlin |= annotation.equals(Kotlin.METADATA);
      isNonTransactional |= annotation.equals(ClassFile.NON_TRANSACTIONAL);
      return null;
    }

    @Override
    public @Nullable MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      Method method = new Method(access, name, descriptor);
      methods.add(method);
      if (method.is(ACC_BRIDGE)) {
        return null; // javac copies annotations to a bridge, which only calls the real method
      }
      return new MethodVisitor(ASM9) {
        @Override
        public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
          method.isAtomic |= annotation.equals(ATOMIC);
          method.optsOut |= annotation.equals(ClassFile.NON_TRANSACTIONAL);
          return null;
        }
      };
    }
  }
}
