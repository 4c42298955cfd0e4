package dev.tacit.agent.debug;

import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.jvm.Environment;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.libraries.ClassPattern;
import dev.tacit.agent.tools.Capture;
import dev.tacit.stm.internal.platform.Warnings;
import dev.tacit.stm.internal.setup.Installation;
import dev.tacit.stm.internal.turns.Governor;
import java.io.File;
import java.io.IOException;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.jar.JarEntry;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites the program's classes as they load, in a JVM that a debugger can attach to. It also
 * takes the line numbers out of Tacit's own, so that a step into a call does not end in them.
 */
public final class Debugging implements ClassFileTransformer {

  private static final String ASM = "org/objectweb/asm/"; // relocated with the classes
  private static final List<String> TACIT =
      List.of(
          "dev/tacit/agent/",
          "dev/tacit/stm/",
          "dev/tacit/wstm/",
          "dev/tacit/dstm/",
          "dev/tacit/contention/",
          ASM);

  private final String firstPlace = placeOf(System.getProperty("java.class.path", ""));

  /** The jars from which a class with an {@code @Atomic} method has come. */
  private final Set<String> ownJars = ConcurrentHashMap.newKeySet();

  private Debugging() {}

  /** Tells whether the JVM was started with the debugger's agent. */
  public static boolean isPossible() {
    for (String argument : Jvm.arguments()) {
      if (argument.startsWith("-agentlib:jdwp")
          || argument.startsWith("-Xrunjdwp")
          || (argument.startsWith("-agentpath:") && argument.contains("jdwp"))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Takes the line numbers out of what is loaded so far. It precedes the agent's own transformer.
   */
  public static Debugging prepare(Instrumentation instrumentation) throws IOException {
    Debugging debugging = new Debugging();
    LineNumbers.prepare();
    ClassLoader own = Debugging.class.getClassLoader();
    List<Class<?>> loaded = new ArrayList<>(List.of(Jvm.MACHINE.getClass()));
    for (Class<?> type : instrumentation.getInitiatedClasses(own)) {
      if (instrumentation.isModifiableClass(type) && isTacit(Names.internal(type))) {
        loaded.add(type);
      }
    }
    instrumentation.addTransformer(debugging, true);
    loadTheRest(own);
    try {
      instrumentation.retransformClasses(loaded.toArray(new Class<?>[0]));
    } catch (UnmodifiableClassException | LinkageError onlyStepsAreLessTidy) {
      // Breakpoints work all the same.
    }
    return debugging;
  }

  /** A transformer is not shown the classes that load while it runs, so they are loaded now. */
  private static void loadTheRest(ClassLoader loader) throws IOException {
    URL own = Debugging.class.getResource("Debugging.class");
    if (own == null || !(own.openConnection() instanceof JarURLConnection connection)) {
      return;
    }
    for (JarEntry entry : Collections.list(connection.getJarFile().entries())) {
      String name = entry.getName();
      if (name.endsWith(".class") && (name.startsWith(TACIT.get(0)) || name.startsWith(ASM))) {
        try {
          Class.forName(name.substring(0, name.lastIndexOf('.')).replace('/', '.'), false, loader);
        } catch (ClassNotFoundException | LinkageError neverUsed) {
          // Then no step can end in it.
        }
      }
    }
  }

  /** Puts this behind the agent's own transformer, and has attempts run alone where they can. */
  public void start(Instrumentation instrumentation) {
    instrumentation.removeTransformer(this);
    instrumentation.addTransformer(this, true);
    Governor governor = Installation.domain().governor;
    governor.serveDebugger();
    if (!governor.isEnabled()) {
      Warnings.warn(
          "breakpoints in transactions will not be hit, since they all run in the engine. To debug them, leave out"
              + " the options adaptive, nonblocking, diagnostics and races, and use a bundled engine");
    }
  }

  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] classFile) {
    if (loader == null || name == null || loader == ClassLoader.getPlatformClassLoader()) {
      return null;
    } else if (isTacit(name)) {
      return LineNumbers.strip(classFile);
    } else if (redefined == null ? !isOwn(name, domain, classFile) : !InPlace.has(loader, name)) {
      return null;
    }
    // A class that cannot be rewritten stays as it is, and has ordinary twins.
    return redefined != null && Capture.isRunningFor(redefined)
        ? ClassRewriter.hideStubs(classFile)
        : ClassRewriter.rewrite(loader, classFile);
  }

  private static boolean isTacit(String name) {
    for (String prefix : TACIT) {
      if (name.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }

  /** Libraries are left alone, since rewriting them all would slow every start under a debugger. */
  private boolean isOwn(String name, @Nullable ProtectionDomain domain, byte[] classFile) {
    CodeSource source = domain == null ? null : domain.getCodeSource();
    if (source == null
        || source.getLocation() == null
        || name.startsWith("dev/tacit/structures/")
        || name.contains("$$")) {
      return false;
    }
    String place = source.getLocation().toString();
    if (new String(classFile, StandardCharsets.ISO_8859_1).contains(Names.BODY_PREFIX)) {
      ownJars.add(place);
    }
    return !(place.endsWith(".jar") || place.endsWith(".jar!/"))
        || place.equals(firstPlace)
        || ownJars.contains(place)
        || ClassPattern.longestMatch(Environment.get().options().own(), name.replace('/', '.')) > 0;
  }

  private static String placeOf(String classPath) {
    int end = classPath.indexOf(File.pathSeparatorChar);
    return new File(end < 0 ? classPath : classPath.substring(0, end))
        .getAbsoluteFile()
        .toURI()
        .normalize()
        .toString();
  }
}
