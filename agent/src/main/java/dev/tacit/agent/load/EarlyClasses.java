package dev.tacit.agent.load;

import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.classes.ClassFile;
import dev.tacit.agent.jvm.Jvm;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The program's classes that were loaded before the agent started: by another agent, or from an AOT
 * cache, all of whose classes the JVM loads at once.
 *
 * <p>One that has not been initialized has run no code, so it is not too late to rewrite it. A
 * loaded class cannot gain methods, so it gets its stubs alone. The bodies appear only in the class
 * file from which twins are made, which the JVM never installs.
 */
public final class EarlyClasses {
  private static final String TACIT = "dev.tacit.";

  private final Instrumentation instrumentation;
  private final Set<Class<?>> candidates = new HashSet<>();
  private final Set<Class<?>> atomic = new HashSet<>();
  private final List<Class<?>> withInitializer = new ArrayList<>();
  private volatile @Nullable Thread rewriter;

  /** Notes what is loaded before the agent adds classes of its own, which need no look. */
  public EarlyClasses(Instrumentation instrumentation) {
    this.instrumentation = instrumentation;
    collect(TACIT + "agent.");
  }

  /**
   * Adds the agent's transformer, and takes the early classes through it.
   *
   * @throws IllegalArgumentException with one line, if an {@code @Atomic} method stays unprotected
   */
  public void startTransforming() throws IOException {
    collect(TACIT); // an engine or a manager may have loaded more
    for (Class<?> type : candidates) {
      examine(type);
    }
    instrumentation.addTransformer(new AtomicTransformer(this), true);
    rewriter = Thread.currentThread();
    try {
      Throwable failure = rewrite(List.copyOf(atomic));
      if (failure != null) {
        throw new IllegalArgumentException(
            "a class that uses @Atomic was loaded before the agent started, from an AOT cache or by"
                + " another agent, and cannot be rewritten ("
                + failure
                + "); make the cache with -javaagent:tacit-agent.jar, and put that flag first");
      }
      if (rewrite(withInitializer) != null) {
        for (Class<?> type : withInitializer) {
          rewrite(List.of(type)); // one that cannot be linked will not be initialized either
        }
      }
    } finally {
      rewriter = null;
    }
  }

  /** Tells whether the class was loaded without room for the bodies of its methods. */
  boolean lacksBodies(Class<?> type) {
    return atomic.contains(type);
  }

  /** Tells whether the retransformation that this thread is in is the agent's own. */
  boolean areBeingRewritten() {
    return Thread.currentThread().equals(rewriter);
  }

  private void collect(String exceptPrefix) {
    ClassLoader application = ClassLoader.getSystemClassLoader();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      ClassLoader loader = type.getClassLoader();
      boolean isProgram =
          loader == null
              ? !type.getModule().isNamed()
              : loader == application || loader == application.getParent();
      if (isProgram
          && !type.isHidden()
          && !type.isArray()
          && !type.getName().startsWith(exceptPrefix)
          && loader != ClassLoader.getPlatformClassLoader()) {
        candidates.add(type);
      }
    }
  }

  /** Reflection would link the class and load others, so this goes by its class file. */
  private void examine(Class<?> type) throws IOException {
    String name = Names.internal(type);
    byte[] classFile;
    try (InputStream in = type.getModule().getResourceAsStream(name + ".class")) {
      if (in == null) {
        return;
      }
      classFile = in.readAllBytes();
    }
    Header header = new Header(classFile);
    if (header.namesAtomic()
        && !new Outline(ClassFile.parseAnyVersion(classFile)).methodsToRewrite().isEmpty()) {
      if (Jvm.MACHINE.isInitialized(type)) {
        throw new IllegalArgumentException(
            type.getName()
                + " uses @Atomic but was in use before the agent started; put"
                + " -javaagent:tacit-agent.jar ahead of the other agents");
      }
      atomic.add(type);
    } else if (AtomicTransformer.needsBrackets(type.getClassLoader(), name, type, header)) {
      withInitializer.add(type);
    }
  }

  /** Rewrites all of the classes or none, and returns what prevented it. */
  private @Nullable Throwable rewrite(List<Class<?>> types) {
    try {
      instrumentation.retransformClasses(types.toArray(new Class<?>[0]));
      return null;
    } catch (UnmodifiableClassException | UnsupportedOperationException | LinkageError e) {
      return e;
    }
  }
}
