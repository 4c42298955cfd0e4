package dev.tacit.agent.libraries;

import dev.tacit.agent.jvm.ClassKinds;
import dev.tacit.agent.jvm.Environment;
import dev.tacit.stm.spi.Options;
import java.security.CodeSource;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Whose a class is. A library is a jar that has not been seen to use Tacit. */
public enum Side {
  OWN,
  LIBRARY,

  /** The JDK, a language's runtime and Tacit's, which work for whoever calls them. */
  NEUTRAL;

  private static final Options OPTIONS = Environment.get().options();

  private static final List<String> RUNTIMES =
      List.of("dev.tacit.stm.*", "dev.tacit.agent.*", "kotlin.*", "scala.*");

  /** These are libraries even when they are packed into the program's jar. */
  private static final List<String> KNOWN =
      List.of(
          "ch.qos.logback.*",
          "com.fasterxml.*",
          "com.github.benmanes.*",
          "com.google.common.*",
          "com.zaxxer.*",
          "io.micrometer.*",
          "io.netty.*",
          "org.apache.commons.*",
          "org.apache.logging.*",
          "org.slf4j.*",
          "org.springframework.*",
          "tools.jackson.*");

  private static final Set<String> OWN_JARS = ConcurrentHashMap.newKeySet();

  /** What can be said of a class once and for all. Its jar is empty if that has no say. */
  private record Origin(Side side, String jar) {}

  private static final ClassValue<Origin> ORIGINS =
      new ClassValue<>() {
        @Override
        protected Origin computeValue(Class<?> type) {
          return originOf(type);
        }
      };

  public static Side of(Class<?> type) {
    Origin origin = ORIGINS.get(type);
    return OWN_JARS.contains(origin.jar) ? OWN : origin.side;
  }

  /** Notes that the class uses Tacit, so that its jar is the program's own. */
  public static void noteUser(Class<?> type) {
    String jar = ORIGINS.get(type).jar;
    if (!jar.isEmpty()) {
      OWN_JARS.add(jar);
    }
  }

  private static Origin originOf(Class<?> type) {
    String name = type.getName();
    if (type.isArray() || ClassKinds.isJdk(type) || ClassPattern.longestMatch(RUNTIMES, name) > 0) {
      return new Origin(NEUTRAL, "");
    }
    int library = ClassPattern.longestMatch(OPTIONS.libraries(), name);
    int own = ClassPattern.longestMatch(OPTIONS.own(), name);
    if (library + own > 0 || name.startsWith("dev.tacit.structures.")) {
      return new Origin(library > own ? LIBRARY : OWN, "");
    }
    if (ClassPattern.longestMatch(KNOWN, name) > 0) {
      return new Origin(LIBRARY, "");
    }
    CodeSource source = type.getProtectionDomain().getCodeSource();
    String place = source == null ? "" : String.valueOf(source.getLocation());
    boolean isJar = place.endsWith(".jar") || place.endsWith(".jar!/");
    return isJar ? new Origin(LIBRARY, place) : new Origin(OWN, "");
  }
}
