package dev.tacit.agent;

import java.util.StringJoiner;
import org.objectweb.asm.Type;

/** Writes the names of classes and methods for people to read. It never loads a class. */
final class Names {
  private Names() {}

  /** Returns {@code Account} for {@code com/x/Bank$Account}, and {@code Bank$1} for its like. */
  static String simple(String internalName) {
    String name = internalName.substring(internalName.lastIndexOf('/') + 1);
    int nested = name.lastIndexOf('$') + 1;
    boolean isNamed = nested < name.length() && !Character.isDigit(name.charAt(nested));
    return isNamed ? name.substring(nested) : name;
  }

  /** Returns the internal name, without the suffix that makes a hidden class unique. */
  static String internal(Class<?> type) {
    String name = type.getName();
    return (type.isHidden() ? name.substring(0, name.indexOf('/')) : name).replace('.', '/');
  }

  /** Returns {@code java.util.List.add(int, Object)}, as the JVM's own messages would. */
  static String method(String internalOwner, String name, String descriptor) {
    String owner = shortened(Type.getObjectType(internalOwner));
    StringJoiner parameters = new StringJoiner(", ", owner + "." + name + "(", ")");
    for (Type parameter : Type.getArgumentTypes(descriptor)) {
      parameters.add(shortened(parameter));
    }
    return parameters.toString();
  }

  /** Returns the name of a class, without the package for the two that the JVM abbreviates. */
  static String shortened(Type type) {
    String name = type.getClassName();
    String element = name.replace("[]", "");
    boolean isWellKnown = element.equals("java.lang.Object") || element.equals("java.lang.String");
    return isWellKnown ? name.substring("java.lang.".length()) : name;
  }
}
