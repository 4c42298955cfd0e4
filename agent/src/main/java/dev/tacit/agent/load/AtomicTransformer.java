package dev.tacit.agent.load;

import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.V1_8;

import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.linking.Targets;
import dev.tacit.agent.tools.Capture;
import dev.tacit.agent.tools.Mocks;
import dev.tacit.agent.tools.Redefinitions;
import dev.tacit.stm.internal.platform.Warnings;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;

/**
 * Sees every class as it loads, and rewrites those with an {@code @Atomic} method or an
 * initializer.
 *
 * <p>The JVM ignores a transformer's exception and loads the class as it was, which would run its
 * methods unprotected. So every failure here ends in a class file that cannot be loaded.
 */
final class AtomicTransformer implements ClassFileTransformer {
  private static final String ASM = "org/objectweb/asm/"; // relocated with the classes
  private static final byte[] NOT_A_CLASS = new byte[4];

  private static final Module JAVA_BASE = Object.class.getModule();
  private static final ProtectionDomain OWN_DOMAIN = AtomicTransformer.class.getProtectionDomain();

  private final EarlyClasses early;
  private final Lineage lineage = new Lineage();

  AtomicTransformer(EarlyClasses early) {
    this.early = early;
    Jvm.MACHINE.initialize(Header.class); // now, while the stack has room
  }

  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] classFile) {
    if (module == JAVA_BASE && redefined == null) {
      return null; // without a call, since the JVM may load these at the very end of a stack
    }
    try {
      byte[] current = classFile;
      boolean keepsBodies = redefined == null || !early.lacksBodies(redefined);
      if (redefined != null && Capture.isRunningFor(redefined)) {
        keepsBodies = true;
        current = Redefinitions.newest(redefined, classFile);
      } else if (redefined != null && !early.areBeingRewritten()) {
        Redefinitions.note(redefined, classFile);
        Targets.forget(redefined);
      }
      if (Mocks.ADVICE.equals(name)) {
        return Mocks.redirectRealCalls(current);
      }
      if (domain == OWN_DOMAIN && name != null && name.startsWith("dev/tacit/agent/")) {
        return current == classFile ? null : current;
      }
      Header header = new Header(current);
      byte[] rewritten = header.namesAtomic() ? rewrite(name, header, keepsBodies) : null;
      byte[] result = rewritten == null ? current : rewritten;
      if (redefined == null && isProgram(loader, name) && !Outline.isTacits(header.name())) {
        watchOverrides(header);
      }
      if (needsBrackets(loader, name, redefined, header)) {
        result = bracketInitializer(result);
      }
      return result == classFile ? null : result;
    } catch (Throwable failure) {
      try {
        Warnings.warn("cannot tell whether it is safe to load " + name + ": " + failure);
      } catch (VirtualMachineError noRoomToSaySo) {
        // The JVM will report a ClassFormatError.
      }
      return NOT_A_CLASS;
    }
  }

  /** Tells whether the class is one of the program's, with an initializer that has yet to run. */
  static boolean needsBrackets(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      Header header) {
    return isProgram(loader, name)
        && (redefined == null || !Jvm.MACHINE.isInitialized(redefined))
        && header.namesInitializer();
  }

  private static boolean isProgram(@Nullable ClassLoader loader, @Nullable String name) {
    boolean isTacit =
        name != null
            && (name.startsWith("dev/tacit/agent/")
                || name.startsWith("dev/tacit/stm/")
                || name.startsWith(ASM));
    return !isTacit && loader != null && loader != ClassLoader.getPlatformClassLoader();
  }

  private void watchOverrides(Header header) {
    try {
      lineage.note(header);
    } catch (RuntimeException | StackOverflowError tooNewOrDeep) {
      // A warning is no reason to keep a class from loading.
    }
  }

  /** A class that may have nothing to do with transactions must load all the same. */
  private static byte[] bracketInitializer(byte[] classFile) {
    try {
      return InitializerBrackets.add(classFile);
    } catch (RuntimeException | StackOverflowError tooNewOrLargeOrDeep) {
      return classFile;
    }
  }

  private static byte @Nullable [] rewrite(
      @Nullable String name, Header header, boolean keepsBodies) {
    try {
      return AtomicStubs.rewrite(header.classFile, keepsBodies);
    } catch (RuntimeException | LinkageError | VirtualMachineError e) {
      String className = name != null ? name : header.name().isEmpty() ? "a class" : header.name();
      String reason = e instanceof Unsupported ? e.getMessage() : e.toString();
      String message =
          "cannot load " + className.replace('/', '.') + ", which uses @Atomic: " + reason;
      Warnings.warn(message);
      return unloadable(className, "tacit: " + message);
    }
  }

  /** Returns a class whose missing superclass puts the message in the JVM's own error. */
  private static byte[] unloadable(String name, String message) {
    String parent = message.replace('.', ' ').replace('/', ' ').replace(';', ',').replace('[', '(');
    ClassWriter writer = new ClassWriter(0);
    writer.visit(V1_8, ACC_PUBLIC, name, null, parent, null);
    return writer.toByteArray();
  }
}
