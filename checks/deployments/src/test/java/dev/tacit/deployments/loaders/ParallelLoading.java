package dev.tacit.deployments.loaders;

import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Phaser;
import java.util.function.IntUnaryOperator;

/**
 * Two threads define the classes of a {@link Rally} at one moment, then start it from both ends.
 */
public final class ParallelLoading {
  public static final int ROUNDS = 20;

  private static final String RALLY = ParallelLoading.class.getPackageName() + ".Rally";
  private static final Set<String> INITIALIZED = new ConcurrentSkipListSet<>();

  private ParallelLoading() {}

  /** Called by class initializers. */
  public static void initialized(String name) {
    INITIALIZED.add(name);
  }

  private static final class MeetingLoader extends ChildFirstLoader {
    static {
      registerAsParallelCapable();
    }

    final Phaser meeting = new Phaser(2);

    MeetingLoader() throws Exception {
      super(RALLY);
    }

    @Override
    void beforeDefining(String name) {
      if (name.endsWith("$Ping") || name.endsWith("$Pong")) {
        meeting.arriveAndAwaitAdvance();
      }
    }

    int play(Class<?> player) throws ReflectiveOperationException {
      meeting.arriveAndAwaitAdvance();
      return ((IntUnaryOperator) player.getConstructor().newInstance()).applyAsInt(4);
    }
  }

  public static void main(String[] args) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(2);
    try {
      for (int round = 0; round < ROUNDS; round++) {
        INITIALIZED.clear();
        MeetingLoader loader = new MeetingLoader();
        List<Class<?>> players =
            both(
                threads,
                () -> loader.loadClass(RALLY + "$Ping"),
                () -> loader.loadClass(RALLY + "$Pong"));
        System.out.print("initialized by loading " + INITIALIZED);
        List<Integer> lengths =
            both(threads, () -> loader.play(players.get(0)), () -> loader.play(players.get(1)));
        System.out.print(", by running " + INITIALIZED);
        System.out.println(
            ", Unused loaded: " + loader.hasLoaded(RALLY + "$Unused") + ", " + lengths);
      }
    } finally {
      threads.shutdown();
    }
  }

  private static <T> List<T> both(ExecutorService threads, Callable<T> first, Callable<T> second)
      throws Exception {
    List<Future<T>> results = threads.invokeAll(List.of(first, second));
    return List.of(results.get(0).get(), results.get(1).get());
  }
}
