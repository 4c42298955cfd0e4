package dev.tacit.deployments;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/**
 * Lists the API in an agent's jar as facts, one to a line, on which a compiled program may rely. A
 * later jar is compatible if it has every fact of an earlier one.
 */
final class Signatures {
  private static final Set<String> PACKAGES =
      Set.of(
          "dev.tacit.stm", "dev.tacit.stm.explicit", "dev.tacit.stm.spi", "dev.tacit.structures");

  /** Their Javadoc says that only Tacit implements them, so they may gain methods. */
  private static final Set<String> CLOSED =
      Set.of("dev.tacit.stm.Stats", "dev.tacit.stm.spi.Attempt");

  private final SortedSet<String> facts = new TreeSet<>();
  private final Predicate<Class<?>> isListed;

  private Signatures(Predicate<Class<?>> isListed) {
    this.isListed = isListed;
  }

  /** Prints the file to check in for a release. It leaves out what the JDK's version decides. */
  public static void main(String[] jar) throws Exception {
    new Signatures(type -> type.getClassLoader() != null)
        .read(Path.of(jar[0]))
        .forEach(System.out::println);
  }

  static SortedSet<String> of(Path jar) throws IOException, ReflectiveOperationException {
    return new Signatures(type -> true).read(jar);
  }

  private SortedSet<String> read(Path jar) throws IOException, ReflectiveOperationException {
    try (JarFile file = new JarFile(jar.toFile());
        URLClassLoader loader =
            new URLClassLoader(
                new URL[] {jar.toUri().toURL()}, ClassLoader.getPlatformClassLoader())) {
      for (String entry : file.stream().map(JarEntry::getName).toList()) {
        String name = entry.replace('/', '.').replaceFirst("\\.class$", "");
        if (entry.endsWith(".class") && PACKAGES.contains(name.replaceFirst("\\.[^.]*$", ""))) {
          describe(Class.forName(name, false, loader));
        }
      }
    }
    return facts;
  }

  private void describe(Class<?> type) throws IllegalAccessException {
    for (Class<?> outer = type; outer != null; outer = outer.getDeclaringClass()) {
      if (!Modifier.isPublic(outer.getModifiers())) {
        return;
      }
    }
    add(type, "is " + type.toGenericString().replace(type.getName(), ""));
    Stream.of(type.getAnnotations()).forEach(annotation -> add(type, "has " + annotation));
    supertypes(type).forEach(parent -> add(type, "extends " + parent.getName()));
    Stream.concat(Stream.of(type.getConstructors()), Stream.of(type.getMethods()))
        .filter(member -> isListed.test(member.getDeclaringClass()))
        .forEach(member -> add(type, signature(member)));
    for (Field field : type.getFields()) {
      boolean isConstant = is(field, Modifier.STATIC) && field.getType().isPrimitive();
      add(
          type,
          field.getGenericType().getTypeName()
              + " "
              + field.getName()
              + (isConstant ? " = " + field.get(null) : ""));
    }
    if (type.isInterface() && !CLOSED.contains(type.getName())) {
      add(
          type,
          Stream.of(type.getMethods())
              .filter(method -> is(method, Modifier.ABSTRACT))
              .map(Method::getName)
              .sorted()
              .collect(joining(", ", "is implemented by (", ")")));
    }
  }

  /** The verifier loads a common superclass even if no source names it, so internal ones count. */
  private static Stream<Class<?>> supertypes(Class<?> type) {
    return Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .flatMap(parent -> Stream.concat(Stream.of(parent), supertypes(parent)))
        .filter(parent -> Modifier.isPublic(parent.getModifiers()));
  }

  private static String signature(Executable member) {
    String name =
        member instanceof Method method
            ? method.getGenericReturnType().getTypeName() + " " + method.getName()
            : "new";
    return (is(member, Modifier.STATIC) ? "static " : "")
        + Stream.of(member.getTypeParameters()).map(Signatures::declaration).collect(joining())
        + name
        + "("
        + names(member.getGenericParameterTypes())
        + ")"
        + (member.getExceptionTypes().length == 0
            ? ""
            : " throws " + names(member.getGenericExceptionTypes()));
  }

  private static String declaration(TypeVariable<?> variable) {
    return "<" + variable + " extends " + names(variable.getBounds()) + "> ";
  }

  private static String names(Type[] types) {
    return Stream.of(types).map(Type::getTypeName).collect(joining(", "));
  }

  private static boolean is(Member member, int modifier) {
    return (member.getModifiers() & modifier) != 0;
  }

  private void add(Class<?> type, String fact) {
    facts.add(type.getName() + ": " + fact.strip());
  }
}
