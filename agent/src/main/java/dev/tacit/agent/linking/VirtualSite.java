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
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A call on a receiver. The slow path looks the target up by the receiver's class. A class that is
 * seen often gets a test of its own in front, which the compiler can inline through. Waiting until
 * then keeps rare classes out of the few places there are, and spares cold code the cost of
 * building the tests.
 */
final class VirtualSite extends Site {
  private static final int HOT_CALLS = 100;
  private static final int MAX_TESTS = 6;

  private static final MethodHandle HAS_CLASS =
      Jvm.function(VirtualSite.class, "hasClass", boolean.class, Object.class, Object.class);
  private static final MethodHandle NOT_NULL =
      Jvm.function(Objects.class, "nonNull", boolean.class, Object.class);

  private final Class<?> named;
  private final Member resolved;
  private final boolean untracked;
  private final Flavor flavor;
  private final boolean hasOneTarget;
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
    this.hasOneTarget = resolved.is(Modifier.PRIVATE | Modifier.FINAL);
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
    Class<?> type = hasOneTarget ? named : receiver.getClass();
    Entry entry = current.get(type);
    if (entry.calls < HOT_CALLS && ++entry.calls == HOT_CALLS) { // a lost count does no harm
      Outside.suspended(() -> addTest(current, type, entry.target));
    }
    return entry.target;
  }

  private synchronized boolean addTest(Entries source, Class<?> type, MethodHandle target) {
    if (source != entries || source.tests == MAX_TESTS || !livesAsLongAsCaller(type)) {
      return false;
    }
    MethodHandle test = hasOneTarget ? NOT_NULL : HAS_CLASS.bindTo(type);
    setTarget(MethodHandles.guardWithTest(test, target, target()));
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

  private static NullPointerException nullReceiver() {
    NullPointerException thrown = new NullPointerException(Origins.explainNull());
    StackTraceElement[] trace = thrown.getStackTrace();
    int ownFrames = Math.min(2, trace.length); // this method and select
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
            Member selected =
                hasOneTarget ? resolved : MethodSelection.select(named, resolved, type);
            return new Entry(Targets.of(selected, untracked, flavor));
          });
    }
  }
}
