package dev.tacit.verification.history;

import dev.tacit.stm.Stm;
import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.spi.Address;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * Runs random transactions over plain fields and arrays, on free-running threads under the agent,
 * and checks each round's history. Its arguments are the first seed and the number of rounds.
 *
 * <p>A call out of the transaction would validate the attempt, and so hide an inconsistent read. So
 * each event is an object that the attempt makes, and is recorded once the attempt has ended. Hooks
 * do that in every other round. They keep a commit off its shortest path, so the other rounds do
 * without.
 */
public final class AgentHistories {
  private static final int THREADS = 4;
  private static final int TRANSACTIONS = 150;
  private static final int IRREVOCABLE_RARITY = 40;
  private static final int SNAPSHOT_RARITY = 10;

  private AgentHistories() {}

  public static void main(String[] args) throws Exception {
    Stm.requireAgent();
    long first = Long.parseLong(args[0]);
    long dropped = 0;
    ExecutorService pool = Executors.newFixedThreadPool(THREADS);
    try {
      for (long seed = first; seed < first + Integer.parseInt(args[1]); seed++) {
        dropped += round(pool, seed);
      }
    } finally {
      pool.shutdownNow();
    }
    System.out.println("opaque, with " + dropped + " dropped attempts; " + Stm.stats());
  }

  private static long round(ExecutorService pool, long seed) throws Exception {
    PlainWords words = new PlainWords();
    History history = new History(PlainWords.COUNT, words::get);
    CyclicBarrier start = new CyclicBarrier(THREADS);
    List<Callable<Boolean>> threads = new ArrayList<>();
    for (int thread = 0; thread < THREADS; thread++) {
      Random random = new Random(seed * THREADS + thread);
      int slowWord = random.nextInt(PlainWords.COUNT);
      Client client =
          seed % 2 == 0
              ? new PlainClient(history, words, slowWord)
              : new HooklessClient(history, words, slowWord);
      threads.add(
          () -> {
            start.await();
            for (int i = 0; i < TRANSACTIONS; i++) {
              client.run(randomBody(random));
            }
            return true;
          });
    }
    for (Future<Boolean> thread : pool.invokeAll(threads)) {
      thread.get();
    }
    try {
      history.check();
    } catch (AssertionError e) {
      throw new AssertionError("Seed " + seed + ": " + e.getMessage(), e);
    }
    return history.dropped();
  }

  /** Returns a snapshot, or a transaction that may have one inside it. */
  private static List<Op> randomBody(Random random) {
    if (random.nextInt(SNAPSHOT_RARITY) == 0) {
      return Op.snapshot(random, PlainWords.COUNT);
    }
    List<Op> body = new ArrayList<>(Op.randomBody(random, PlainWords.COUNT, IRREVOCABLE_RARITY));
    if (random.nextInt(SNAPSHOT_RARITY) == 0) {
      body.addAll(1 + random.nextInt(body.size()), Op.snapshot(random, PlainWords.COUNT));
    }
    return List.copyOf(body);
  }

  /**
   * One word of each kind. The bytes are neighbours, and the doubles differ only as bits. Two words
   * are whole arrays, which are written as ranges.
   */
  private static final class PlainWords {
    static final int COUNT = 8;

    private static final int RANGE = 40;
    private static final String[] NAMES = {null, "one", "two"};
    private static long shared;

    private final byte[] bytes = new byte[2];
    private final double[] doubles = new double[1];
    private final long[] copied = new long[RANGE];
    private final long[] looped = new long[RANGE];
    private volatile int flag;
    private String name;

    PlainWords() {
      setShared(0);
    }

    long get(int word) {
      return switch (word) {
        case 0, 1 -> bytes[word];
        case 2 -> Double.isNaN(doubles[0]) ? 2 : Double.doubleToRawLongBits(doubles[0]) >>> 63;
        case 3 -> flag;
        case 4 -> indexOf(name);
        case 5 -> valueOf(copied);
        case 6 -> valueOf(looped);
        default -> shared;
      };
    }

    void set(int word, long value) {
      switch (word) {
        case 0, 1 -> bytes[word] = (byte) value;
        case 2 -> doubles[0] = value == 0 ? 0.0 : value == 1 ? -0.0 : Double.NaN;
        case 3 -> flag = (int) value;
        case 4 -> name = NAMES[(int) value];
        case 5 -> System.arraycopy(filled(new long[RANGE], value), 0, copied, 0, RANGE);
        case 6 -> filled(looped, value);
        default -> setShared(value);
      }
    }

    private static long[] filled(long[] range, long value) {
      for (int i = 0; i < range.length; i++) {
        range[i] = value;
      }
      return range;
    }

    /** A torn range has a value that nothing writes. */
    private static long valueOf(long[] range) {
      return range[0] == range[RANGE / 2] && range[0] == range[RANGE - 1] ? range[0] : -1;
    }

    private static int indexOf(String name) {
      return name == null ? 0 : name.equals("one") ? 1 : 2;
    }

    private static void setShared(long value) {
      shared = value;
    }
  }

  private static class PlainClient extends Client {
    private final PlainWords words;

    /** Few processors seldom overlap short transactions, so a thread yields before this word. */
    private final int slowWord;

    PlainClient(History history, PlainWords words, int slowWord) {
      super(history);
      this.words = words;
      this.slowWord = slowWord;
    }

    @Override
    void atomically(Runnable block) {
      Stm.atomic(block::run);
    }

    @Override
    void inSnapshot(Runnable block) {
      Stm.snapshot(
          () -> {
            block.run();
            return true;
          });
    }

    @Override
    @SuppressWarnings("ThreadPriorityCheck") // It only varies the schedule.
    long load(int word) {
      if (word == slowWord) {
        Thread.yield();
      }
      return words.get(word);
    }

    @Override
    void store(int word, long value) {
      words.set(word, value);
    }

    @Override
    void note(Event event) {
      Runnable hook = () -> record(event);
      Stm.afterCommit(hook);
      Stm.afterRollback(hook);
    }
  }

  /** Keeps its events in a chain whose head it reads and writes past the barriers. */
  private static final class HooklessClient extends PlainClient {
    private static final long HEAD = HeapAccess.element(Address.REF, 0);

    private record Link(Event event, Link earlier) {}

    private final Link[] head = new Link[1];

    HooklessClient(History history, PlainWords words, int slowWord) {
      super(history, words, slowWord);
    }

    @Override
    void note(Event event) {
      HeapAccess.store(head, HEAD, 0, new Link(event, (Link) HeapAccess.ref(head, HEAD)));
    }

    @Override
    void collect() {
      Deque<Event> events = new ArrayDeque<>();
      for (Link link = head[0]; link != null; link = link.earlier()) {
        events.push(link.event());
      }
      head[0] = null;
      events.forEach(this::record);
    }
  }
}
