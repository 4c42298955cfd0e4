package scenarios;

import static harness.Checks.*;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.Transaction;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntSupplier;

public class Initializers {
  static final List<String> RAN = new ArrayList<>();
  static final ConcurrentHashMap<String, Object> SHARED = new ConcurrentHashMap<>();
  static final CountDownLatch HALFWAY = new CountDownLatch(1);
  static volatile Thread reader;

  static class ByField {
    static int value = 5;

    static {
      RAN.add("field " + Stm.inTransaction());
    }
  }

  static class ByCall {
    static int count;

    static {
      add();
    }

    @Atomic
    static int add() {
      return ++count;
    }
  }

  static class ByPrimitiveCall {
    static long factor = 2;

    static long scale(long value) {
      return factor * value;
    }
  }

  static class Parent {
    static int inherited = 1;
  }

  static class Child extends Parent {
    static {
      RAN.add("child");
    }

    int own;
  }

  static class Broken {
    static int value = Integer.parseInt("broken");
  }

  /**
   * Links a site to itself while it is being initialized, and lets another thread try that site.
   */
  static class Slow {
    static int value = 1;

    static {
      readSlow();
      HALFWAY.countDown();
      try {
        do {
          reader.join(100); // ends early only if the reader has not waited
        } while (reader.isAlive() && reader.getStackTrace().length == 0);
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
      value = 2;
    }
  }

  @Atomic
  static int readSlow() {
    return Slow.value;
  }

  @Atomic
  static int readBroken() {
    return Broken.value;
  }

  public static class Ping implements IntSupplier {
    static int calls;

    @Atomic
    @Override
    public int getAsInt() {
      return ++calls + Pong.calls++;
    }
  }

  public static class Pong implements IntSupplier {
    public static int calls;

    @Atomic
    @Override
    public int getAsInt() {
      return ++calls + Ping.calls++;
    }
  }

  public void anInitializerRunsOutsideAndIsNotUndone() {
    Support.undone(() -> ByField.value++);
    equal(5, ByField.value);
    equal(true, RAN.contains("field false"));
  }

  public void aTransactionInAnInitializerIsIndependent() {
    Support.undone(() -> equal(2, ByCall.add()));
    equal(1, ByCall.count);
  }

  /** Loaded anew for each way of setting it off. */
  public static class Rates {
    public static final boolean IN_TRANSACTION = Stm.inTransaction();
    public static int defined;

    static {
      define();
    }

    @Atomic
    public static void define() {
      defined++;
    }
  }

  public void anInitializerThatPlainCodeSetsOffIsNotUndone() throws Throwable {
    List<Stm.Body<Class<?>, Throwable>> ways =
        List.of(
            () -> Class.forName(Rates.class.getName(), true, newRates().getClassLoader()),
            () -> newRates().getConstructor().newInstance().getClass(),
            () ->
                MethodHandles.publicLookup()
                    .findConstructor(newRates(), MethodType.methodType(void.class))
                    .invoke()
                    .getClass(),
            () -> MethodHandles.lookup().ensureInitialized(newRates()));
    for (Stm.Body<Class<?>, Throwable> way : ways) {
      AtomicReference<Class<?>> rates = new AtomicReference<>();
      Support.undone(() -> rates.set(way.call()));
      equal(1, rates.get().getField("defined").get(null));
      equal(false, rates.get().getField("IN_TRANSACTION").get(null));
    }
  }

  static Class<?> newRates() throws Exception {
    return new Support.Loader().define(Support.bytesOf(Rates.class));
  }

  static class ByExplicitBody {
    static int count = ByExplicitBody.add();

    @Atomic
    static int add() {
      return ++explicitAdds;
    }
  }

  static int explicitAdds;

  public void anInitializerThatAnExplicitBodySetsOffIsNotUndone() {
    thrown(
        Support.Undo.class,
        () ->
            Transaction.run(
                tx -> {
                  equal(1, ByExplicitBody.count);
                  throw new Support.Undo();
                }));
    equal(1, explicitAdds);
  }

  static class BrokenByReflection {
    static int value = Integer.parseInt("broken");
  }

  int joined;

  @Atomic
  int join() {
    return ++joined;
  }

  public void anAtomicCallbackJoinsTheTransactionEvenAfterAnInitializerFails() {
    Support.undone(
        () -> {
          try {
            Class.forName("scenarios.Initializers$BrokenByReflection");
          } catch (ExceptionInInitializerError expected) {
            SHARED.compute("key", (key, old) -> join());
          }
          equal(1, joined);
        });
    equal(0, joined);
  }

  public void aCallWithPrimitivesInitializesItsClass() {
    equal(6L, Stm.atomic(() -> ByPrimitiveCall.scale(3)));
  }

  public void onlyTheClassThatIsUsedIsInitialized() {
    equal(1, Stm.atomic(() -> RAN.size() < 0 ? new Child().own : Child.inherited));
    equal(false, RAN.contains("child"));
  }

  public void aFailedInitializerKeepsFailing() {
    thrown(ExceptionInInitializerError.class, Initializers::readBroken);
    contains(thrown(NoClassDefFoundError.class, Initializers::readBroken), "Could not initialize");
  }

  public void otherThreadsWaitForAnInitializer() throws Exception {
    FutureTask<Integer> read =
        new FutureTask<>(
            () -> {
              HALFWAY.await();
              return readSlow();
            });
    reader = new Thread(read);
    reader.start();
    equal(2, Slow.value);
    equal(2, read.get());
  }

  public void classesThatReferToEachOtherLoadInParallel() throws Exception {
    CyclicBarrier start = new CyclicBarrier(2);
    List<FutureTask<Integer>> threads = new ArrayList<>();
    for (String name : List.of("Ping", "Pong")) {
      threads.add(
          Support.inThread(
              () -> {
                start.await();
                Class<?> type = Class.forName("scenarios.Initializers$" + name);
                return ((IntSupplier) type.getConstructor().newInstance()).getAsInt();
              }));
    }
    equal(4, threads.get(0).get() + threads.get(1).get());
    equal(4, Ping.calls + Pong.calls);
  }

  public static class Present {}

  /** Its copy has a field whose type is missing, so the fields cannot be listed. */
  public static class Partial implements IntSupplier {
    static final int[] CELL = {0};
    static Present unused;

    static {
      Stm.atomic(() -> CELL[0] = 7);
    }

    @Override
    public int getAsInt() {
      return CELL[0];
    }
  }

  public void aSnapshotRefusesAClassWhoseFieldsCannotBeListedAndDoesNotBreakIt() throws Exception {
    byte[] classFile = Support.patched(Support.bytesOf(Partial.class), "$Present", "$Missing");
    Class<?> type = new Support.Loader().define(classFile);
    Stm.Body<Integer, Exception> read = () -> create(type).getAsInt();
    String refusal = thrown(IllegalStateException.class, () -> Stm.snapshot(read)).getMessage();
    contains(refusal, "initializer");
    equal(7, Stm.snapshot(read));
  }

  @NonTransactional
  static IntSupplier create(Class<?> type) throws Exception {
    return (IntSupplier) type.getConstructor().newInstance();
  }
}
