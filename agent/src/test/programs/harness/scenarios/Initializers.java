package scenarios;

import static harness.Checks.*;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.FutureTask;
import java.util.function.IntSupplier;

public class Initializers {
  static final List<String> RAN = new ArrayList<>();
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

  /** Links a site to itself while it is being initialized, and lets another thread try that site. */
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
}
