package dev.tacit.agent.jvm;

/** Tells where a class comes from. */
public final class ClassKinds {
  /** What follows the name of its host, in the name of a lambda's class. */
  public static final String LAMBDA_MARK = "$$Lambda";

  private ClassKinds() {}

  public static boolean isLambda(Class<?> type) {
    return type.isHidden() && type.isSynthetic() && type.getName().contains(LAMBDA_MARK);
  }

  /** Tells whether the class comes with the JDK. A dynamic proxy does not. */
  public static boolean isJdk(Class<?> type) {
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
}
