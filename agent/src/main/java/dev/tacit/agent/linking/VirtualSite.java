package dev.tacit.agent.linking;

import dev.tacit.agent.codegen.Origins;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.MethodSelection;
import dev.tacit.agent.jvm.Outside;
import dev.tacit.agent.twins.Flavor;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A call on a receiver. The slow path looks the target up by the receiver's class. The first class,
 * and any other that is seen often, gets a test of its own in front, which the compiler can inline
 * through. Waiting keeps rare classes out of the few places there are. The first does not wait,
 * since each new test throws away the code that has been compiled around the call.
 */
final class VirtualSite extends Site {
  private static final int HOT_CALLS = 100;
  private static final int MAX_TESTS = 6;

  private static final MethodHandle HAS_CLASS =
      Jvm.function(VirtualSite.class, "hasClass", boolean.class, Object.class, Object.class);
  private static final MethodHandle CHECK_RECEIVER =
      Jvm.function(VirtualSite.class, "checkReceiver", void.class, Object.class);

  private final Class<?> named;
  private final Member resolved;
  private final boolean untracked;
  private final Flavor flavor;

  private Entries entries = new Entries();

  VirtualSite(
      Class<?> caller,
      MethodType type,
      Class<?> named,
      Member resolved,
      boolean untracked,
      Flavor flavor) {
    super(caller, type);
    this.named = named;
    this.resolved = resolved;
    this.untracked = untracked;
    this.flavor = flavor;
  }

  CallSite callSite() {
    return open(slowPath());
  }

  @Override
  MethodHandle select(@Nullable Object receiver) {
    if (receiver == null) {
      throw nullReceiver();
    }
    Entries current = entries;
    Class<?> type = receiver.getClass();
    Entry entry = current.get(type);
    // A lost count does no harm.
    if (entry.calls < HOT_CALLS
        && (++entry.calls == HOT_CALLS || (entry.calls == 1 && current.tests == 0))) {
      entry.calls = HOT_CALLS;
      Outside.suspended(() -> addTest(current, type, entry.target));
    }
    return entry.target;
  }

  private synchronized boolean addTest(Entries source, Class<?> type, MethodHandle target) {
    if (source != entries || source.tests == MAX_TESTS || !livesAsLongAsCaller(type)) {
      return false;
    }
    setTarget(MethodHandles.guardWithTest(HAS_CLASS.bindTo(type), target, target()));
    source.tests++;
    return true;
  }

  @Override
  synchronized void unlink() {
    entries = new Entries();
    super.unlink();
  }

  /** A test holds its class strongly, so {@code HashMap}'s twins must not test for a plugin's. */
  private boolean livesAsLongAsCaller(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return isAncestor(loader, caller.getClassLoader())
        || isAncestor(loader, ClassLoader.getSystemClassLoader());
  }

  private static boolean isAncestor(@Nullable ClassLoader ancestor, @Nullable ClassLoader loader) {
    return ancestor == loader || (loader != null && isAncestor(ancestor, loader.getParent()));
  }

  /** Puts the check for null in front of the one target that a call can have. */
  static MethodHandle checked(MethodHandle target) {
    return MethodHandles.foldArguments(target, CHECK_RECEIVER);
  }

  @SuppressWarnings("UnusedMethod") // called through a handle
  private static void checkReceiver(@Nullable Object receiver) {
    if (receiver == null) {
      throw nullReceiver();
    }
  }

  private static NullPointerException nullReceiver() {
    NullPointerException thrown = new NullPointerException(Origins.explainNull());
    StackTraceElement[] trace = thrown.getStackTrace();
    int ownFrames = Math.min(2, trace.length); // this method and its caller
    thrown.setStackTrace(Arrays.copyOfRange(trace, ownFrames, trace.length));
    return thrown;
  }

  @SuppressWarnings("UnusedMethod") // called through a handle
  private static boolean hasClass(Object type, @Nullable Object receiver) {
    return receiver != null && receiver.getClass() == type;
  }

  /** Lives with the receiver's class, so it must not refer to the site. */
  private static final class Entry {
    final MethodHandle target;
    int calls;

    Entry(MethodHandle target) {
      this.target = target;
    }
  }

  private final class Entries extends ClassValue<Entry> {
    int tests;

    @Override
    protected Entry computeValue(Class<?> type) {
      return Outside.suspended(
          () -> {
            Member selected = MethodSelection.select(named, resolved, type);
            return new Entry(Targets.of(selected, untracked, flavor));
          });
    }
  }
}
