package dev.tacit.agent.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.V1_8;

import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.classes.ClassFile;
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
  private static final byte[] ATOMIC = Outline.ATOMIC.getBytes(ISO_8859_1);
  private static final byte[] INITIALIZER = InitializerBrackets.INITIALIZER.getBytes(ISO_8859_1);
  private static final String ASM = "org/objectweb/asm/"; // relocated with the classes
  private static final byte[] NOT_A_CLASS = new byte[4];

  private static final int UTF8 = 1;
  private static final int POOL_COUNT_OFFSET = 8;

  /** The size of a constant pool entry by its tag; 0 if it varies or the tag is unknown. */
  private static final byte[] ENTRY_SIZES = {
    0, 0, 0, 5, 5, 9, 9, 3, 3, 5, 5, 5, 5, 0, 0, 4, 3, 5, 5, 3, 3
  };

  private static final Module JAVA_BASE = Object.class.getModule();
  private static final ProtectionDomain OWN_DOMAIN = AtomicTransformer.class.getProtectionDomain();

  private final EarlyClasses early;
  private final Lineage lineage = new Lineage();

  AtomicTransformer(EarlyClasses early) {
    this.early = early;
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
      boolean isOwn = domain == OWN_DOMAIN && name != null && name.startsWith("dev/tacit/agent/");
      boolean namesAtomic = !isOwn && namesAtomic(current);
      byte[] rewritten = namesAtomic ? rewrite(name, current, keepsBodies) : null;
      byte[] result = rewritten == null ? current : rewritten;
      if (redefined == null
          && isProgram(loader, name)
          && (name == null || !Outline.isTacits(name))) {
        watchOverrides(current, namesAtomic);
      }
      if (needsBrackets(loader, name, redefined, current)) {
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

  static boolean namesAtomic(byte[] classFile) {
    return mayName(ATOMIC, classFile);
  }

  /** Tells whether the class is one of the program's, with an initializer that has yet to run. */
  static boolean needsBrackets(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      byte[] classFile) {
    return isProgram(loader, name)
        && (redefined == null || !Jvm.MACHINE.isInitialized(redefined))
        && mayName(INITIALIZER, classFile);
  }

  private static boolean isProgram(@Nullable ClassLoader loader, @Nullable String name) {
    boolean isTacit =
        name != null
            && (name.startsWith("dev/tacit/agent/")
                || name.startsWith("dev/tacit/stm/")
                || name.startsWith(ASM));
    return !isTacit && loader != null && loader != ClassLoader.getPlatformClassLoader();
  }

  private void watchOverrides(byte[] classFile, boolean namesAtomic) {
    try {
      lineage.note(classFile, namesAtomic);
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
      @Nullable String name, byte[] classFile, boolean keepsBodies) {
    try {
      return AtomicStubs.rewrite(classFile, keepsBodies);
    } catch (RuntimeException | LinkageError | VirtualMachineError e) {
      String className = name == null ? nameIn(classFile) : name;
      String reason = e instanceof Unsupported ? e.getMessage() : e.toString();
      String message =
          "cannot load " + className.replace('/', '.') + ", which uses @Atomic: " + reason;
      Warnings.warn(message);
      return unloadable(className, "tacit: " + message);
    }
  }

  private static String nameIn(byte[] classFile) {
    try {
      return ClassFile.parseAnyVersion(classFile).getClassName();
    } catch (RuntimeException unknownFormat) {
      return "a class";
    }
  }

  /** Returns a class whose missing superclass puts the message in the JVM's own error. */
  private static byte[] unloadable(String name, String message) {
    String parent = message.replace('.', ' ').replace('/', ' ').replace(';', ',').replace('[', '(');
    ClassWriter writer = new ClassWriter(0);
    writer.visit(V1_8, ACC_PUBLIC, name, null, parent, null);
    return writer.toByteArray();
  }

  /** Scans the constant pool, without ASM, so that a class file of any version can be passed. */
  private static boolean mayName(byte[] text, byte[] classFile) {
    try {
      int count = unsignedShort(classFile, POOL_COUNT_OFFSET);
      int at = POOL_COUNT_OFFSET + 2;
      for (int entry = 1; entry < count; entry++) {
        int tag = classFile[at];
        if (tag == UTF8) {
          int length = unsignedShort(classFile, at + 1);
          if (length == text.length && isAt(text, classFile, at + 3)) {
            return true;
          }
          at += 3 + length;
        } else if (ENTRY_SIZES[tag] == 0) {
          return namesAnywhere(text, classFile);
        } else {
          at += ENTRY_SIZES[tag];
          entry += ENTRY_SIZES[tag] > Long.BYTES ? 1 : 0; // a long or double counts twice
        }
      }
      return false;
    } catch (ArrayIndexOutOfBoundsException unknownFormat) {
      return namesAnywhere(text, classFile);
    }
  }

  private static boolean namesAnywhere(byte[] text, byte[] classFile) {
    return new String(classFile, ISO_8859_1).contains(new String(text, ISO_8859_1));
  }

  private static boolean isAt(byte[] text, byte[] classFile, int start) {
    for (int i = 0; i < text.length; i++) {
      if (classFile[start + i] != text[i]) {
        return false;
      }
    }
    return true;
  }

  private static int unsignedShort(byte[] bytes, int at) {
    return (bytes[at] & 0xff) << 8 | (bytes[at + 1] & 0xff);
  }
}
