package dev.tacit.agent.load;

import static org.objectweb.asm.Opcodes.ACC_FINAL;

import dev.tacit.agent.classes.ClassFile;
import dev.tacit.stm.internal.platform.Warnings;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Warns once of each override that drops {@code @Atomic}, as classes load.
 *
 * <p>It opens no file and loads no class, and of most classes it needs only the {@link Header}. The
 * JVM shows a class before the parents that it then loads for it, so each thread keeps the chain of
 * classes that led to the current one. When that one turns out to hand down an {@code @Atomic}
 * method, the chain is checked. The {@code guard} command sees more, since it has all the classes.
 */
final class Lineage extends Overrides {
  private static final ThreadLocal<@Nullable Deque<Header>> CHAINS = new ThreadLocal<>();

  /** The classes that declare or inherit an {@code @Atomic} method which others can override. */
  private final Map<String, Outline> bearers = new ConcurrentHashMap<>();

  private final Map<String, Boolean> warned = new ConcurrentHashMap<>();

  @Override
  protected @Nullable Outline find(String name) {
    return bearers.get(name);
  }

  /** Hears of a class that is being loaded. */
  void note(Header header) {
    Deque<Header> chain = chainEndingIn(header);
    if (!header.namesAtomic() && !inherits(header)) {
      bearers.remove(header.name()); // an earlier loader's class of that name
      return;
    }
    for (Header link : chain) {
      check(new Outline(ClassFile.parse(link.classFile)), inherits(link));
    }
  }

  private static Deque<Header> chainEndingIn(Header header) {
    Deque<Header> chain = CHAINS.get();
    if (chain == null) {
      chain = new ArrayDeque<>();
      CHAINS.set(chain);
    }
    while (!chain.isEmpty() && !chain.getFirst().parents().contains(header.name())) {
      chain.pop();
    }
    chain.push(header);
    return chain;
  }

  private boolean inherits(Header header) {
    for (String parent : header.parents()) {
      if (bearers.containsKey(parent)) {
        return true;
      }
    }
    return false;
  }

  private void check(Outline type, boolean inherits) {
    if (type.isGenerated()) {
      return;
    }
    if (!type.is(ACC_FINAL) && (inherits || declaresOverridable(type))) {
      bearers.put(type.name(), type);
    }
    if (inherits) {
      for (String dropped : droppedBy(type)) {
        if (warned.put(dropped, true) == null) {
          Warnings.warn(dropped);
        }
      }
    }
  }

  private static boolean declaresOverridable(Outline type) {
    for (Outline.Method method : type.atomicMethods()) {
      if (isOverridable(method)) {
        return true;
      }
    }
    return false;
  }
}
