package dev.tacit.agent.bytecode;

import java.util.StringJoiner;
import org.objectweb.asm.Type;

/** Writes the names of classes and methods for people to read. It never loads a class. */
public final class Names {
  /** Starts the name of the method that holds the body of an {@code @Atomic} one. */
  public static final String BODY_PREFIX = "tacit$";

  private Names() {}

  /** Returns {@code Account} for {@code com/x/Bank$Account}, and {@code Bank$1} for its like. */
  public static String simple(String internalName) {
    String name = internalName.substring(internalName.lastIndexOf('/') + 1);
    int nested = name.lastIndexOf('$') + 1;
    boolean isNamed = nested < name.length() && !Character.isDigit(name.charAt(nested));
    return isNamed ? name.substring(nested) : name;
  }

  /** Returns the internal name, without the suffix that makes a hidden class unique. */
  public static String internal(Class<?> type) {
    String name = type.getName();
    return (type.isHidden() ? name.substring(0, name.indexOf('/')) : name).replace('.', '/');
  }

  /** Returns {@code java.util.List.add(int, Object)}, as the JVM's own messages would. */
  public static String method(String internalOwner, String name, String descriptor) {
    String owner = shortened(Type.getObjectType(internalOwner));
    StringJoiner parameters = new StringJoiner(", ", owner + "." + name + "(", ")");
    for (Type parameter : Type.getArgumentTypes(descriptor)) {
      parameters.add(shortened(parameter));
    }
    return parameters.toString();
  }

  /** Returns the name of a class, without the package for the two that the JVM abbreviates. */
  public static String shortened(Type type) {
    String name = type.getClassName();
    String element = name.replace("[]", "");
    boolean isWellKnown = element.equals("java.lang.Object") || element.equals("java.lang.String");
    return isWellKnown ? name.substring("java.lang.".length()) : name;
  }

  /** Tells whether javac gives this name to the body of a lambda. */
  public static boolean isLambdaBody(String methodName) {
    return methodName.startsWith("lambda$");
  }

  /** Tells whether this is the method whose stub begins a snapshot. */
  public static boolean isSnapshot(String owner, String method) {
    return method.equals("snapshot") && owner.equals("dev/tacit/stm/internal/api/Blocks");
  }
}
