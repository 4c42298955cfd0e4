package scenarios;

import static harness.Checks.*;

import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.text.NumberFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Run with {@code nontransactional=scenarios.Escapes.Logger;scenarios.Escapes$Meter#tick}. */
public class Escapes {
  final Integer factor = 1;
  int count;

  interface Logger {
    void log(String line);
  }

  static class Meter {
    int ticks;
    int tocks;

    void tick() {
      ticks++;
    }

    void tock() {
      tocks++;
    }
  }

  @NonTransactional
  static class Tracer {
    static int made;

    Tracer() {
      made++;
    }

    static void addThenFail(Escapes shared) {
      Stm.atomic(
          () -> {
            shared.count++;
            throw new IllegalStateException();
          });
    }

    static void fail() {
      throw new UnsupportedOperationException("inside " + Stm.inTransaction());
    }

    static void refuse() {
      throw new Refusal();
    }
  }

  static class Refusal extends RuntimeException {}

  static class Registry extends Phaser {
    int puts = 1;

    Registry() {
      super(1);
    }
  }

  static class Finalizable {
    static final AtomicInteger FINALIZED = new AtomicInteger();

    @Override
    @SuppressWarnings({"deprecation", "removal"})
    protected void finalize() {
      FINALIZED.incrementAndGet();
    }
  }

  static class Cloned implements Cloneable {
    static volatile Object finalized;

    @Override
    @SuppressWarnings({"deprecation", "removal"})
    protected void finalize() {
      finalized = "a clone";
    }

    Object copy() throws CloneNotSupportedException {
      return clone();
    }
  }

  private void doubleCount() {
    count *= 2;
  }

  /** Checks that the action sees an earlier write, and that it made the transaction irrevocable. */
  private void doublesIrrevocably(Stm.Action<Throwable> doubling) throws Throwable {
    long before = Stm.stats().irrevocables();
    Stm.atomic(
        () -> {
          count = 21;
          doubling.run();
          count++;
        });
    equal(43, count);
    equal(before + 1, Stm.stats().irrevocables());
  }

  public void aSharedFinalFieldIsSetIrrevocablyAndUndone() throws Throwable {
    Field field = Escapes.class.getDeclaredField("factor");
    field.setAccessible(true);
    Support.undone(() -> field.set(this, 3));
    equal(1, factor);
    doublesIrrevocably(
        () -> {
          field.set(this, 2);
          count *= factor;
        });
  }

  public void aHandleThatCatchesIsOpaque() throws Throwable {
    MethodHandle handle =
        MethodHandles.catchException(
            MethodHandles.lookup()
                .findVirtual(Escapes.class, "doubleCount", MethodType.methodType(void.class)),
            Error.class,
            MethodHandles.empty(MethodType.methodType(void.class, Error.class)));
    doublesIrrevocably(
        () -> {
          equal(Escapes.class, MethodHandles.lookup().lookupClass());
          handle.invokeExact(this);
        });
  }

  public void varHandles() throws Throwable {
    VarHandle handle = MethodHandles.lookup().findVarHandle(Escapes.class, "count", int.class);
    doublesIrrevocably(() -> equal(true, handle.compareAndSet(this, 21, 42)));
  }

  public void threads() throws Throwable {
    doublesIrrevocably(
        () -> {
          Thread thread = new Thread(this::doubleCount);
          thread.start();
          thread.join();
        });
  }

  public void parallelStreams() throws Throwable {
    doublesIrrevocably(() -> count = IntStream.range(0, 2).parallel().map(i -> count).sum());
  }

  public void timedWaitAndNotify() throws Throwable {
    doublesIrrevocably(
        () -> {
          synchronized (this) {
            wait(1);
            notifyAll();
            doubleCount();
          }
        });
  }

  public void aFutureThatReachesAnotherThreadOrASharedFutureIsOpaque() throws Throwable {
    CompletableFuture<Integer> pending = new CompletableFuture<>();
    List<Stm.Action<Throwable>> calls =
        List.of(
            () -> CompletableFuture.supplyAsync(() -> 1).join(),
            () -> CompletableFuture.completedFuture(1).thenRunAsync(() -> {}, Runnable::run),
            () -> CompletableFuture.completedFuture(1).thenCompose(n -> pending),
            () -> new CompletableFuture<Integer>().thenCombine(pending, Integer::sum),
            () -> new CompletableFuture<Integer>().acceptEither(pending, n -> {}),
            () -> CompletableFuture.allOf(pending),
            () -> CompletableFuture.anyOf(new CompletableFuture<>(), pending),
            () -> pending.complete(1));
    for (Stm.Action<Throwable> call : calls) {
      doublesIrrevocably(
          () -> {
            call.run();
            doubleCount();
          });
    }
  }

  public void aWeakMapThatARollbackWouldHaveToPutBackIsOpaque() throws Throwable {
    doublesIrrevocably(
        () -> {
          WeakHashMap<String, Integer> outer = new WeakHashMap<>();
          Stm.atomic(() -> outer.put("factor", 2));
          count *= outer.get("factor");
        });
  }

  public void aCompactFormatIsASnapshotsOwn() {
    equal(
        "12K 7",
        Stm.snapshot(
            () -> {
              NumberFormat format =
                  NumberFormat.getCompactNumberInstance(Locale.US, NumberFormat.Style.SHORT);
              return format.format(12_000) + " " + format.format(7);
            }));
  }

  public void aStandardStreamOfAnyClassPrints() {
    PrintStream original = System.out;
    PrintStream capture =
        new PrintStream(OutputStream.nullOutputStream()) {
          @Override
          public void println(String line) {
            count++;
          }
        };
    Support.undone(() -> capture.println("not standard yet"));
    equal(0, count);
    System.setOut(capture);
    try {
      contains(
          thrown(
              IllegalStateException.class,
              () ->
                  Stm.snapshot(
                      () -> {
                        System.out.println("line");
                        return 0;
                      })),
          "java.io.PrintStream.println(String)");
    } finally {
      System.setOut(original);
    }
  }

  public void subclassOfAnOpaqueClass() throws Throwable {
    doublesIrrevocably(() -> count *= new Registry().getRegisteredParties() + new Registry().puts);
  }

  public void classesAreFoundFromTheOriginalLoader() throws Throwable {
    equal(Meter.class, Stm.atomic(() -> Class.forName("scenarios.Escapes$Meter")));
  }

  public void objectsWithFinalizersAreFinalized() throws Throwable {
    doublesIrrevocably(() -> count *= new Finalizable() != null ? 2 : 0);
    while (Finalizable.FINALIZED.get() == 0) {
      System.gc();
    }
  }

  public void cloningAnObjectWithAFinalizerIsOpaque() throws Throwable {
    Cloned original = new Cloned();
    doublesIrrevocably(() -> count *= original.copy() != null ? 2 : 0);
  }

  public void proxiesAreTransactional() {
    IntUnaryOperator proxy =
        (IntUnaryOperator)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {IntUnaryOperator.class},
                (self, method, arguments) ->
                    count += (Integer) arguments[0] + method.getName().length());
    long before = Stm.stats().irrevocables();
    Support.undone(
        () -> {
          count = 1;
          equal(13, proxy.applyAsInt(2));
        });
    equal(0, count);
    equal(before, Stm.stats().irrevocables());
  }

  public void opaqueEffectsStayAndOthersAreUndone() {
    AtomicInteger atomic = new AtomicInteger();
    Support.undone(
        () -> {
          count++;
          atomic.incrementAndGet();
          count++;
        });
    equal(1, atomic.get());
    equal(0, count);
  }

  public void nonTransactionalClassIsNotUndone() {
    Support.undone(
        () -> {
          new Tracer();
          contains(thrown(UnsupportedOperationException.class, Tracer::fail), "inside false");
          count++;
        });
    equal(true, Tracer.made > 0);
    equal(0, count);
  }

  private static void whileClosingFails(Stm.Action<RuntimeException> body) throws Exception {
    try (AutoCloseable resource = Tracer::fail) {
      body.run();
    }
  }

  public void exceptionsFromPlainCodeKeepWhatTheySuppress() {
    WeakHashMap<String, Integer> shared = new WeakHashMap<>(java.util.Map.of("first", 1));
    List<Stm.Action<RuntimeException>> bodies =
        List.of(Tracer::refuse, () -> shared.forEach((key, value) -> Tracer.refuse()));
    for (Stm.Action<RuntimeException> body : bodies) {
      Refusal refusal = thrown(Refusal.class, () -> Stm.atomic(() -> whileClosingFails(body)));
      equal(1, refusal.getSuppressed().length);
    }
  }

  public void aTransactionInANonTransactionalClassIsStillOne() {
    thrown(IllegalStateException.class, () -> Tracer.addThenFail(this));
    equal(0, count);
  }

  public void optionCoversInterfacesAndSingleMethods() {
    List<String> lines = new ArrayList<>();
    Logger logger = lines::add;
    Meter meter = new Meter();
    Support.undone(
        () -> {
          logger.log("kept");
          meter.tick();
          meter.tock();
        });
    equal(true, lines.contains("kept") && meter.ticks > 0);
    equal(0, meter.tocks);
  }
}
