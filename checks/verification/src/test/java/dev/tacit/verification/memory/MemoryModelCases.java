package dev.tacit.verification.memory;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.tacit.stm.Stm;
import java.time.Duration;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.I_Result;

/**
 * One jcstress case for each access that is weaker than volatile and that a guarantee rests on.
 * They run under the agent. Any outcome that a case does not list fails it.
 */
public final class MemoryModelCases {
  private static final boolean NONBLOCKING = Boolean.getBoolean("tacit.nonblocking");

  private MemoryModelCases() {}

  private static void awaitHandOff() {
    if (NONBLOCKING) {
      Stm.quiesce();
    }
  }

  static final class Node {
    int value;
  }

  /** Write-back and the release of a record, or of a solo turn, are release stores. */
  @JCStressTest
  @Outcome(
      id = {"0", "11"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN, desc = "An attempt saw half a commit")
  @State
  public static class Snapshot {
    private final Node first = new Node();
    private final Node second = new Node();

    @Actor
    public void writer() {
      Stm.atomic(
          () -> {
            first.value = 10;
            second.value = 1;
          });
    }

    @Actor
    public void reader(I_Result result) {
      int[] torn = {0};
      int sum =
          Stm.atomic(
              () -> {
                int seen = second.value + first.value;
                if (seen % 11 != 0) {
                  Stm.afterRollback(() -> torn[0] = seen);
                }
                return seen;
              });
      result.r1 = torn[0] != 0 ? torn[0] : sum;
    }
  }

  /** An object that the attempt made is written plainly, and published by the write-back. */
  @JCStressTest
  @Outcome(
      id = {"-1", "1"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN, desc = "Plain code saw the object before its contents")
  @State
  public static class Publication {
    private Node shared;

    @Actor
    public void writer() {
      Stm.atomic(
          () -> {
            Node node = new Node();
            node.value = 1;
            shared = node;
          });
    }

    @Actor
    public void reader(I_Result result) {
      Node node = Stm.atomic(() -> shared);
      result.r1 = node == null ? -1 : node.value;
    }
  }

  /** A commit's acquisitions must be ordered before the loads that validate it. */
  @JCStressTest
  @Outcome(
      id = {"1, 2", "2, 1"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN, desc = "Write skew")
  @State
  public static class WriteSkew {
    private final Node first = new Node();
    private final Node second = new Node();

    @Actor
    public void one() {
      Stm.atomic(() -> first.value = second.value + 1);
    }

    @Actor
    public void other() {
      Stm.atomic(() -> second.value = first.value + 1);
    }

    @Arbiter
    public void outcome(II_Result result) {
      result.r1 = first.value;
      result.r2 = second.value;
    }
  }

  /** A slot's counters are set by a volatile write, and cleared by a release. */
  @JCStressTest
  @Outcome(
      id = {"0, 0, 7", "1, 1, 7"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN, desc = "A store was missed, or landed late")
  @State
  public static class HandOff {
    private final Node node = new Node();
    private Node shared = node;

    @Actor
    public void writer(III_Result result) {
      result.r1 = Stm.atomic(() -> shared == null ? 0 : ++shared.value);
    }

    @Actor
    public void taker(III_Result result) {
      Stm.atomic(() -> shared = null);
      awaitHandOff();
      result.r2 = node.value;
      node.value = 7;
    }

    @Arbiter
    public void outcome(III_Result result) {
      result.r3 = node.value;
    }
  }

  /** Writes in place must stay behind the end of the old turn, and a reader's check behind them. */
  @JCStressTest
  @Outcome(
      id = {"0", "2"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN, desc = "An attempt saw half an irrevocable transaction")
  @State
  public static class InPlace {
    private final int[] pair = new int[2];

    @Actor
    public void writer() {
      Stm.atomic(
          () -> {
            Stm.irrevocable();
            pair[0] = 1;
            pair[1] = 1;
          });
    }

    /** A copy loads plainly where it can, and checks the turn once. */
    @Actor
    public void reader(I_Result result) {
      int[] copy = Stm.atomic(() -> pair.clone());
      result.r1 = copy[0] + copy[1];
    }
  }

  /** Volatile fields are written back last, so that plain code may use one as a flag. */
  @JCStressTest
  @Outcome(
      id = {"0, 0", "1, 1"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN, desc = "The flag came before the data")
  @State
  public static class VolatileFlag {
    private final Node data = new Node();
    private volatile int ready;

    @Actor
    public void writer() {
      Stm.atomic(
          () -> {
            ready = 1;
            data.value = 1;
          });
    }

    @Actor
    public void plainReader(II_Result result) {
      result.r1 = ready;
      result.r2 = result.r1 == 0 ? 0 : data.value;
    }
  }

  /** The waiter registers and then validates; the commit acquires and then looks for waiters. */
  @JCStressTest
  @Outcome(id = "1", expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN, desc = "The waiter slept until its time ran out")
  @State
  public static class WakeUp {
    private static final Duration LIMIT = Duration.ofSeconds(20);

    private int flag;

    @Actor
    public void writer() {
      Stm.atomic(() -> flag = 1);
    }

    @Actor
    public void waiter(I_Result result) {
      long start = System.nanoTime();
      Stm.atomic(
          () -> {
            if (flag == 0) {
              Stm.retryFor(LIMIT);
            }
          });
      result.r1 = System.nanoTime() - start < LIMIT.toNanos() ? 1 : 0;
    }
  }

  /** A value is kept for a snapshot before the store that overwrites it. */
  @JCStressTest
  @Outcome(
      id = {"0", "11"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN, desc = "A snapshot saw half a commit")
  @State
  public static class Past {
    private final Node first = new Node();
    private final Node second = new Node();

    @Actor
    public void writer() {
      Stm.atomic(
          () -> {
            first.value = 10;
            second.value = 1;
          });
    }

    @Actor
    public void reader(I_Result result) {
      result.r1 = Stm.snapshot(() -> first.value + second.value);
    }
  }
}
