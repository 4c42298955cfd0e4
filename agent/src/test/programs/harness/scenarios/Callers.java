package scenarios;

import static harness.Checks.*;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;

/** Methods that look at who calls them. Run with {@code AtomicLongFieldUpdater} nontransactional. */
public class Callers {
  private volatile int small = 2;
  private volatile long large = 3;

  static class Asked {
    static final StackWalker WALKER = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    static Class<?> caller() {
      return WALKER.getCallerClass();
    }

    @Atomic
    static Class<?> atomicCaller() {
      return WALKER.getCallerClass();
    }
  }

  public void anOpaqueCallReachesTheCallersPrivateField() throws Exception {
    equal(2, Stm.atomic(() -> AtomicIntegerFieldUpdater.newUpdater(Callers.class, "small")).get(this));
    equal(2, Stm.atomic(() -> Callers.class.getDeclaredField("small").get(this)));
  }

  public void aNonTransactionalCallDoesToo() {
    equal(3L, Stm.atomic(() -> AtomicLongFieldUpdater.newUpdater(Callers.class, "large")).get(this));
  }

  public void theCallerIsNeitherATwinNorAStub() {
    equal(Callers.class, Asked.atomicCaller());
    equal(List.of(Callers.class, Callers.class), Stm.atomic(() -> List.of(Asked.caller(), Asked.atomicCaller())));
  }
}
