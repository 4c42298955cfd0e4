package dev.tacit.agent.codegen;

import static dev.tacit.agent.bytecode.Bytecode.OBJECT;
import static dev.tacit.agent.bytecode.Bytecode.OBJECT_NAME;
import static java.lang.invoke.MethodHandles.Lookup.ClassOption.NESTMATE;
import static org.objectweb.asm.Opcodes.*;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.V17;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Outside;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;

/**
 * A class with one static method of erased type, in the package and loader of a host class.
 *
 * <p>Whatever the method cannot name in bytecode, it reaches by {@code invokedynamic}. Each such
 * instruction has a {@link Link} in a table that the class holds, and its index ends its name.
 */
public final class GeneratedClass {
  /** What comes between the host's name and a number, in the name of a generated class. */
  public static final String MARK = "$$Tx";

  private static final String TABLES = "tables";
  private static final AtomicInteger COUNT = new AtomicInteger();
  private static final Handle BOOTSTRAP =
      new Handle(
          H_INVOKESTATIC,
          Bytecode.BRIDGE,
          "link",
          "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;)"
              + "Ljava/lang/invoke/CallSite;",
          false);

  /** Links one instruction, when it first runs. The transaction is suspended meanwhile. */
  public interface Link {
    CallSite link(MethodType type);
  }

  /** What a generated class keeps for later. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  record Tables(
      Class<?> host,
      boolean isBody,
      List<Link> links,
      byte[] bytes,
      @Nullable Origins origins,
      CallChain callers) {}

  /** Writes straight to the method. */
  public final CallCounter code;

  private final Class<?> host;
  private final boolean isBody;
  private final String className;
  private final String methodName;
  private final String descriptor;
  private CallChain callers;
  private final List<Link> links = new ArrayList<>();
  private final ClassWriter writer =
      new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
        @Override
        protected String getCommonSuperClass(String first, String second) {
          return OBJECT_NAME; // erased code never needs to know more
        }
      };

  public GeneratedClass(Class<?> host, @Nullable String source, String name, String descriptor) {
    this.host = host;
    this.className = Names.internal(host) + MARK + COUNT.incrementAndGet();
    this.isBody = name.startsWith(Names.BODY_PREFIX);
    this.methodName = isBody ? name.substring(Names.BODY_PREFIX.length()) : legal(name);
    this.descriptor = descriptor;
    this.callers = isBody ? CallChain.startingAt(descriptor) : CallChain.leadingTo(descriptor);
    writer.visit(V17, ACC_FINAL | ACC_SUPER | ACC_SYNTHETIC, className, null, OBJECT_NAME, null);
    writer.visitSource(source, null);
    writer.visitField(ACC_PRIVATE | ACC_STATIC, TABLES, OBJECT, null, null).visitEnd();
    code =
        new CallCounter(
            writer.visitMethod(ACC_PRIVATE | ACC_STATIC, methodName, descriptor, null, null));
  }

  /**
   * Says, ahead of any code, that the compiler will not inline the method. Its calls then need no
   * padding.
   */
  public void ruleOutInlining() {
    callers = CallChain.startingAt(descriptor);
  }

  private static String legal(String name) {
    return name.equals("<init>") ? "new" : name;
  }

  /** Emits a call that the link will bind. The label is for those who read a dump. */
  public void invoke(String label, String erasedDescriptor, Link link) {
    int padding = callers.padding(erasedDescriptor);
    for (int i = 0; i < padding; i++) {
      code.visitInsn(ICONST_0);
    }
    code.visitInvokeDynamicInsn(
        legal(label) + "#" + links.size(),
        erasedDescriptor.replace(")", "I".repeat(padding) + ")"),
        BOOTSTRAP);
    links.add(padding == 0 ? link : CallChain.padded(link, padding));
  }

  /** Emits a call of a handle of erased type. */
  public void invoke(String label, MethodHandle target) {
    invoke(label, target.type().toMethodDescriptorString(), type -> new ConstantCallSite(target));
  }

  /** Defines and verifies the class. A hidden one joins the host's nest, and is not in traces. */
  public MethodHandle define(boolean hidden, @Nullable Origins origins) {
    byte[] classFile = writer.toByteArray();
    Dump.write(className, classFile);
    Class<?> generated;
    try {
      generated =
          hidden
              ? Jvm.lookupIn(host).defineHiddenClass(classFile, false, NESTMATE).lookupClass()
              : Jvm.MACHINE.define(classFile, host.getClassLoader());
    } catch (IllegalAccessException e) {
      throw new LinkageError("cannot define " + className, e);
    }
    Jvm.MACHINE.initialize(generated);
    Jvm.MACHINE.storeRef(
        generated,
        tablesOffset(generated),
        new Tables(host, isBody, links, classFile, origins, callers));
    return Jvm.handleOf(new Member(generated, methodName, descriptor, ACC_STATIC));
  }

  public static CallSite link(Class<?> generated, String name, MethodType type) {
    int index = Integer.parseInt(name, name.lastIndexOf('#') + 1, name.length(), 10);
    Tables tables = tablesOf(generated);
    Link link = tables.links().get(index);
    tables.callers().resume();
    return Outside.suspended(() -> link.link(type));
  }

  /** Returns the class that a generated one stands for, and any other class itself. */
  public static Class<?> originalOf(Class<?> type) {
    return isGenerated(type) ? tablesOf(type).host() : type;
  }

  /** Tells whether this is the twin of an {@code @Atomic} method's body, which its stub calls. */
  public static boolean isBody(Class<?> type) {
    return isGenerated(type) && tablesOf(type).isBody();
  }

  private static boolean isGenerated(Class<?> type) {
    return type.isSynthetic() && type.getName().contains(MARK);
  }

  static Tables tablesOf(Class<?> generated) {
    return (Tables) Objects.requireNonNull(Jvm.MACHINE.loadRef(generated, tablesOffset(generated)));
  }

  private static long tablesOffset(Class<?> generated) {
    return Jvm.offsetOf(new Member(generated, TABLES, OBJECT, ACC_STATIC));
  }
}
