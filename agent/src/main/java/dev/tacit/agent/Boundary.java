package dev.tacit.agent;

import java.lang.reflect.Modifier;
import java.util.List;

/** Decides what a transaction does with a call of a given method. */
final class Boundary {
  /** The one class of the runtime that is twinned: it holds the blocks behind {@code Stm}. */
  static final String BLOCKS = "dev.tacit.stm.internal.Blocks";

  private static final List<String> NON_TRANSACTIONAL = Agent.get().options.nonTransactional();

  private Boundary() {}

  static Treatment of(Member method) {
    Class<?> owner = method.owner();
    if (Lambdas.isLambda(owner)) {
      return Treatment.TWIN; // it only forwards, and its target is judged in turn
    }
    if (isListedNonTransactional(owner, method.name())) {
      return Treatment.UNTRACKED;
    }
    return isJdk(owner) ? ofJdk(method) : ofOther(method);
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
        || className.startsWith("dev.tacit.stm.spi.")) {
      boolean isBlock = className.equals(BLOCKS) || className.startsWith(BLOCKS + "$");
      return isBlock ? Treatment.TWIN : Treatment.HARMLESS;
    }
    Treatment ofMockito = Mocks.treatmentOf(method);
    if (ofMockito != null) {
      return ofMockito;
    }
    try {
      boolean marked = ClassFile.of(method.owner()).isNonTransactional(method);
      return marked ? Treatment.UNTRACKED : Treatment.TWIN;
    } catch (Unsupported noBytecode) {
      return Treatment.TWIN; // which will fail in the same way, and say why
    }
  }

  /** Tells whether the class comes with the JDK. A dynamic proxy does not. */
  static boolean isJdk(Class<?> type) {
    Module module = type.getModule();
    return module.getLayer() == ModuleLayer.boot()
        && (module.getName().startsWith("java.") || module.getName().startsWith("jdk."))
        && isJdkLoader(type.getClassLoader(), module);
  }

  /** Some of the JDK's tools are in the application's loader; some libraries are named java.*. */
  private static boolean isJdkLoader(ClassLoader loader, Module module) {
    return loader == null
        || loader == ClassLoader.getPlatformClassLoader()
        || module.getName().startsWith("jdk.");
  }

  /** Tells whether the {@code nontransactional} option covers a method. */
  static boolean isListedNonTransactional(Class<?> type, String method) {
    if (Lambdas.isBody(method)) {
      return false;
    }
    String name = type.getName();
    for (String pattern : NON_TRANSACTIONAL) {
      int hash = pattern.indexOf('#');
      String classes = hash < 0 ? pattern : pattern.substring(0, hash);
      if ((hash < 0 || pattern.substring(hash + 1).equals(method))
          && covers(classes, name, hash < 0)
          && !name.startsWith("dev.tacit.stm.")) {
        return true;
      }
    }
    return false;
  }

  /** A nested class may be written with a dot or a dollar sign. */
  private static boolean covers(String pattern, String className, boolean withNested) {
    String wanted = pattern.replace('$', '.');
    String name = className.replace('$', '.');
    if (wanted.endsWith("*")) {
      return name.startsWith(wanted.substring(0, wanted.length() - 1));
    }
    return name.equals(wanted)
        || (withNested && name.startsWith(wanted) && className.charAt(wanted.length()) == '$');
  }
}
