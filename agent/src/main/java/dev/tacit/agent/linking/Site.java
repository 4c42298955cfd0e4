package dev.tacit.agent.linking;

import dev.tacit.agent.jvm.Jvm;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * A call in a twin whose target can change. On its slow path it asks {@link #select} for a target
 * at every call; a subclass installs something faster when it can.
 */
abstract class Site {
  private static final MethodHandle SELECT =
      Jvm.method(Site.class, "select", MethodHandle.class, Object.class);

  /** The sites of each class. Only the class holds them strongly, so it can be unloaded. */
  private static final Set<Queue<Site>> ALL = Collections.newSetFromMap(new WeakHashMap<>());

  private static final ClassValue<Queue<Site>> BY_CALLER =
      new ClassValue<>() {
        @Override
        protected Queue<Site> computeValue(Class<?> caller) {
          Queue<Site> sites = new ConcurrentLinkedQueue<>();
          synchronized (ALL) {
            ALL.add(sites);
          }
          return sites;
        }
      };

  final Class<?> caller;

  private final MethodType type;
  private @Nullable MutableCallSite callSite;

  Site(Class<?> caller, MethodType type) {
    this.caller = caller;
    this.type = type;
  }

  /** Returns the target for a call with this first argument, which is null if primitive. */
  abstract MethodHandle select(@Nullable Object first);

  /** Forgets the targets found so far. */
  void unlink() {
    setTarget(slowPath());
  }

  /** Sends every site back to its slow path, since some twin is out of date. */
  static void unlinkAll() {
    List<Queue<Site>> all;
    synchronized (ALL) {
      all = new ArrayList<>(ALL);
    }
    for (Queue<Site> sites : all) {
      for (Site site : sites) {
        site.unlink();
      }
    }
  }

  /** Creates the call site. */
  final MutableCallSite open(MethodHandle target) {
    MutableCallSite opened = new MutableCallSite(target);
    callSite = opened;
    BY_CALLER.get(caller).add(this);
    return opened;
  }

  final MethodHandle target() {
    return Objects.requireNonNull(callSite).getTarget();
  }

  final void setTarget(MethodHandle target) {
    Objects.requireNonNull(callSite).setTarget(target);
  }

  final MethodHandle slowPath() {
    MethodHandle invoker = Jvm.erased(MethodHandles.exactInvoker(type));
    MethodHandle select = SELECT.bindTo(this);
    boolean startsWithReference = type.parameterType(0) == Object.class;
    return MethodHandles.foldArguments(invoker, startsWithReference ? select : select.bindTo(null));
  }
}
