package dev.tacit.bench.shapes;

import static dev.tacit.bench.Invariants.require;
import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Workload;
import dev.tacit.stm.Atomic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Eight shapes that loops often have. */
public final class Shapes {
  private static final int ACCOUNTS = 4096;
  private static final int OWNERS = 50;

  private static final class Account {
    String owner;
    long balance = 1;

    Account(int number) {
      owner = "owner " + number % OWNERS;
    }
  }

  private Shapes() {}

  /** Returns each shape by its name. */
  public static Map<String, Supplier<Workload>> all() {
    Map<String, Supplier<Workload>> all = new LinkedHashMap<>();
    all.put("shape-foreach", ForEach::new);
    all.put("shape-grouping", Grouping::new);
    all.put("shape-shift", Shift::new);
    all.put("shape-sweep", Sweep::new);
    all.put("shape-matrix", Matrix::new);
    all.put("shape-scratch", Scratch::new);
    all.put("shape-nodes", NewNodes::new);
    all.put("shape-churn", Churn::new);
    return all;
  }

  private static List<Account> openAccounts() {
    return new ArrayList<>(IntStream.range(0, ACCOUNTS).mapToObj(Account::new).toList());
  }

  /** Sums a field over a list, with an iterator. */
  private static final class ForEach extends Repeatable {
    private final List<Account> accounts = openAccounts();

    ForEach() {
      super(ACCOUNTS);
    }

    @Atomic
    @Override
    long run() {
      long total = 0;
      for (Account account : accounts) {
        total += account.balance;
      }
      return total;
    }
  }

  /** Collects a stream into a new map of sums. */
  private static final class Grouping extends Repeatable {
    private static final int TAKEN = 400;

    private final List<Account> accounts = openAccounts();

    Grouping() {
      super(OWNERS + TAKEN / OWNERS);
    }

    @Atomic
    @Override
    long run() {
      Map<String, Long> wealth =
          accounts.stream()
              .limit(TAKEN)
              .collect(
                  Collectors.groupingBy(
                      account -> account.owner,
                      Collectors.summingLong(account -> account.balance)));
      return wealth.size() + wealth.getOrDefault("owner 0", 0L);
    }
  }

  /** Moves the head of an array list to its end, which shifts all the rest. */
  private static final class Shift extends Cumulative {
    private static final int LENGTH = 2000;

    private final List<Integer> line = new ArrayList<>(IntStream.range(0, LENGTH).boxed().toList());

    @Atomic
    @Override
    void run() {
      Integer head = line.remove(0);
      line.add(head);
    }

    @Override
    public void check(long runs) {
      for (int i = 0; i < LENGTH; i++) {
        requireEqual((i + runs) % LENGTH, line.get(i), "an element");
      }
    }
  }

  /** Increments every element of a small array. */
  private static final class Sweep extends Cumulative {
    private final int[] counts = new int[256];

    @Atomic
    @Override
    void run() {
      for (int i = 0; i < counts.length; i++) {
        counts[i]++;
      }
    }

    @Override
    public void check(long runs) {
      for (int count : counts) {
        requireEqual(runs % (1L << 32), Integer.toUnsignedLong(count), "a count");
      }
    }
  }

  /** Multiplies two arrays of arrays into a third. */
  private static final class Matrix extends Repeatable {
    private static final int SIDE = 48;

    private final double[][] a = new double[SIDE][SIDE];
    private final double[][] b = new double[SIDE][SIDE];
    private final double[][] c = new double[SIDE][SIDE];

    Matrix() {
      super(SIDE);
      for (int i = 0; i < SIDE; i++) {
        Arrays.fill(a[i], i + 1);
        Arrays.setAll(b[i], j -> j + 1);
      }
    }

    @Atomic
    @Override
    long run() {
      for (int i = 0; i < SIDE; i++) {
        for (int j = 0; j < SIDE; j++) {
          double dot = 0;
          for (int k = 0; k < SIDE; k++) {
            dot += a[i][k] * b[k][j];
          }
          c[i][j] = dot;
        }
      }
      return (long) c[0][0];
    }

    @Override
    public void check(long tallied) {
      super.check(tallied);
      for (int i = 0; i < SIDE; i++) {
        for (int j = 0; j < SIDE; j++) {
          requireEqual(SIDE * (i + 1L) * (j + 1), (long) c[i][j], "an element of the product");
        }
      }
    }
  }

  /** Clears a large array that it keeps, and fills each element from the one before. */
  private static final class Scratch extends Repeatable {
    private static final int LENGTH = 20_000;

    private final int[] hashes = new int[LENGTH];

    Scratch() {
      super(IntStream.range(0, LENGTH).reduce(0, (hash, i) -> 31 * hash + i));
    }

    @Atomic
    @Override
    long run() {
      Arrays.fill(hashes, 0);
      for (int i = 1; i < hashes.length; i++) {
        hashes[i] = 31 * hashes[i - 1] + i;
      }
      return hashes[LENGTH - 1];
    }
  }

  /** Builds a tree that nobody else sees. */
  private static final class NewNodes extends Repeatable {
    private static final int KEYS = 500;

    NewNodes() {
      super(KEYS);
    }

    @Atomic
    @Override
    long run() {
      Set<Integer> keys = new TreeSet<>();
      for (int i = 0; i < KEYS; i++) {
        keys.add(7919 * i % 1000);
      }
      return keys.size();
    }
  }

  /** Adds at one end of a shared tree, and removes at the other. */
  private static final class Churn extends Cumulative {
    private static final int BATCH = 20;
    private static final int KEPT = 1000;

    private final TreeMap<Long, Integer> recent = new TreeMap<>();
    private long clock;

    @Atomic
    @Override
    void run() {
      for (int i = 0; i < BATCH; i++) {
        recent.put(clock++, i);
        if (recent.size() > KEPT) {
          recent.pollFirstEntry();
        }
      }
    }

    @Override
    public void check(long runs) {
      requireEqual(BATCH * runs, clock, "the clock");
      List<Long> newest = LongStream.range(Math.max(0, clock - KEPT), clock).boxed().toList();
      require(newest.equals(List.copyOf(recent.keySet())), "the newest keys are kept");
    }
  }
}
