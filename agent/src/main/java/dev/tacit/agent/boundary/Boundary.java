package dev.tacit.agent.boundary;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.classes.ClassFile;
import dev.tacit.agent.jvm.ClassKinds;
import dev.tacit.agent.jvm.Environment;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.libraries.ClassPattern;
import dev.tacit.agent.tools.Coverage;
import dev.tacit.agent.tools.Mocks;
import java.lang.reflect.Modifier;
import java.util.List;
import org.objectweb.asm.Handle;

/** Decides what a transaction does with a call of a given method. */
public final class Boundary {
  /** The one class of the runtime that is twinned: it holds the blocks behind {@code Stm}. */
  public static final String BLOCKS = "dev.tacit.stm.internal.api.Blocks";

  private static final List<String> NON_TRANSACTIONAL =
      Environment.get().options().nonTransactional();

  private Boundary() {}

  public static Treatment of(Member method) {
    Class<?> owner = method.owner();
    if (ClassKinds.isLambda(owner)) {
      return Treatment.TWIN; // it only forwards, and its target is judged in turn
    }
    if (isListedNonTransactional(owner, method.name())) {
      return Treatment.UNTRACKED;
    }
    LibraryTable.Rule known = LibraryTable.find(method);
    if (known != null) {
      return known.use().treatment;
    }
    return ClassKinds.isJdk(owner) ? ofJdk(method) : ofOther(method);
  }

  private static Treatment ofJdk(Member method) {
    String className = method.owner().getName();
    if (Throwable.class.isAssignableFrom(method.owner())) {
      Treatment listed = BoundaryTable.findMethod(className, method.name(), method.descriptor());
      return listed == null ? Treatment.TWIN : listed;
    }
    Treatment listed = BoundaryTable.find(className, method.name(), method.descriptor());
    if (listed != null) {
      return listed;
    }
    boolean findsConstants =
        method.owner().isEnum()
            && method.is(Modifier.STATIC)
            && (method.name().equals("values") || method.name().equals("valueOf"));
    return findsConstants ? Treatment.TWIN : Treatment.OPAQUE;
  }

  private static Treatment ofOther(Member method) {
    String className = method.owner().getName();
    if (method.name().equals(Coverage.INIT)) {
      return Treatment.HARMLESS;
    }
    if (className.startsWith("dev.tacit.stm.internal.")
        || className.startsWith("dev.tacit.stm.spi.")
        || className.startsWith("dev.tacit.stm.toolkit.")) {
      boolean isBlock = className.equals(BLOCKS) || className.startsWith(BLOCKS + "$");
      return isBlock ? Treatment.TWIN : Treatment.HARMLESS;
    }
    if (Mocks.owns(method)) {
      return Mocks.isTestForMock(method) ? Treatment.LOADING : Treatment.OPAQUE;
    }
    try {
      boolean marked = ClassFile.of(method.owner()).isNonTransactional(method);
      return marked ? Treatment.UNTRACKED : Treatment.TWIN;
    } catch (Unsupported noBytecode) {
      return Treatment.TWIN; // which will fail in the same way, and say why
    }
  }

  /** Tells whether the {@code nontransactional} option covers a method. */
  public static boolean isListedNonTransactional(Class<?> type, String method) {
    if (Names.isLambdaBody(method)) {
      return false;
    }
    String name = type.getName();
    for (String pattern : NON_TRANSACTIONAL) {
      int hash = pattern.indexOf('#');
      String classes = hash < 0 ? pattern : pattern.substring(0, hash);
      if ((hash < 0 || pattern.substring(hash + 1).equals(method))
          && ClassPattern.covers(classes, name, hash < 0)
          && !name.startsWith("dev.tacit.stm.")) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether what this bootstrap method makes is free of effects and of mutable state. */
  public static boolean isHarmlessBootstrap(Handle bootstrap) {
    return switch (bootstrap.getOwner()) {
      case Bytecode.METAFACTORY, "java/lang/runtime/SwitchBootstraps" -> true;
      case "java/lang/invoke/ConstantBootstraps" -> !bootstrap.getName().equals("invoke");
      default -> bootstrap.getName().equals(Coverage.INIT);
    };
  }
}
