package dev.tacit.verification.stage;

import dev.tacit.stm.internal.api.ElementAccess;
import dev.tacit.stm.internal.turns.Backstage;
import dev.tacit.stm.internal.txn.Barriers;
import dev.tacit.stm.internal.txn.QuickBarriers;
import dev.tacit.stm.internal.txn.Threads;
import dev.tacit.stm.internal.txn.Txn;
import dev.tacit.stm.spi.Address;
import dev.tacit.stm.toolkit.VersionTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * Makes the calls that the agent's code makes, shortcuts included, with a step between any two that
 * another thread could come between. One thread uses it, and it notes the ways that its attempts
 * go.
 */
public final class Twin {
  private final QuickBarriers quick;
  private final boolean generated;
  private final List<String> ways = new ArrayList<>(List.of("IDLE"));

  private Txn txn;
  private boolean direct;

  private Twin(Stage stage, boolean generated) {
    this.quick = QuickBarriers.of(stage.domain());
    this.generated = generated;
  }

  /** Returns one that acts as the twins of an {@code @Atomic} method do. */
  public static Twin on(Stage stage) {
    return new Twin(stage, true);
  }

  /** Returns one that acts as a body of the explicit API does, with no shortcut. */
  public static Twin explicitOn(Stage stage) {
    return new Twin(stage, false);
  }

  /** Has the calling thread's next transaction begin as a reader, if the turn is free. */
  public static void expectToRead() {
    Backstage.expectToRead(Txn.acquire());
  }

  /** Returns the ways that it has gone, in order. Each attempt lies between two of IDLE. */
  public List<String> ways() {
    return ways;
  }

  /** Runs a block, outermost or nested. */
  @SuppressWarnings("removal") // JDK 17 has it.
  public void atomic(Runnable block) {
    txn = Txn.acquire();
    int outerDepth = txn.depth();
    boolean outer = direct;
    try {
      while (!attempt(txn.begin("twin", null, generated) && generated, block)) {
        noteWay();
      }
    } catch (ThreadDeath stop) {
      txn.stopped(stop, outerDepth);
      throw stop;
    } finally {
      direct = outer;
      noteWay();
    }
  }

  /** Opens a block and runs its body, as a thread does that never gets to close it. */
  public void leaveOpen(Runnable block) {
    txn = Txn.acquire();
    direct = txn.begin("twin", null, generated) && generated;
    block.run();
  }

  /** Runs an outermost snapshot, which must need one attempt. */
  public void snapshot(Runnable block) {
    txn = Txn.acquire();
    txn.snapshot.begin("snapshot");
    if (!attempt(false, block)) {
      throw new AssertionError("A snapshot was aborted");
    }
    noteWay();
  }

  private boolean attempt(boolean loadsPlainly, Runnable block) {
    direct = loadsPlainly;
    try {
      pause();
      block.run();
      pause();
    } catch (Throwable thrown) {
      noteWay();
      txn.recover(thrown);
      return false;
    }
    return txn.commit();
  }

  /** Reads an element. */
  public long load(long[] array, int index) {
    pause();
    return direct ? array[index] : read(array, index, ElementAccess.address(array, index));
  }

  /** Writes an element. */
  public void store(long[] array, int index, long value) {
    pause();
    long address = ElementAccess.address(array, index);
    if (!direct) {
      write(array, address, value);
      return;
    }
    if (!txn.undo.page.tryAdd(array, address, array[index], null)) {
      Barriers.beforeStore(txn, array, address);
    }
    array[index] = value;
  }

  /** Writes all elements at once, in an attempt that loads plainly. */
  public void fill(long[] array, long value) {
    pause();
    if (!Barriers.beforeStores(txn, array, Address.LONG, 0, array.length)) {
      throw new AssertionError("The attempt may not store in place");
    }
    Arrays.fill(array, value);
  }

  /** Reads an element that stands for a volatile field. */
  public long loadVolatile(long[] array, int index) {
    pause();
    long address = volatileAddress(array, index);
    return direct ? Barriers.readBits(txn, array, address) : read(array, index, address);
  }

  /** Writes an element that stands for a volatile field. */
  public void storeVolatile(long[] array, int index, long value) {
    pause();
    write(array, volatileAddress(array, index), value);
  }

  /** Enters a monitor, for which it waits as long as the task takes. */
  public void enterMonitor(Runnable waiting) {
    txn.absence.beforeMonitor();
    pause();
    waiting.run();
    txn.absence.stepIn();
  }

  /** Calls {@code @NonTransactional} code. */
  public void callOutside(Runnable code) {
    txn.absence.beforeUntracked();
    try {
      pause();
      code.run();
    } finally {
      txn.absence.afterCall();
    }
  }

  /** Runs a class initializer that the attempt did not see coming. */
  public void initialize(Runnable code) {
    Txn suspended = Objects.requireNonNull(Threads.suspendForInitializer());
    try {
      pause();
      code.run();
    } finally {
      suspended.absence.resume();
    }
  }

  /** Polls, as a long loop does. */
  public void poll() {
    pause();
    txn.polls.poll(false);
  }

  private long read(long[] array, int index, long address) {
    if (txn.past != null) {
      long value = array[index];
      pause();
      if (!txn.past.mayHave(address)
          || !txn.past.mayHave(System.identityHashCode(array), address)) {
        return value;
      }
    } else if (generated) {
      VersionTable table = quick.table();
      int hash = System.identityHashCode(array);
      int key = table.key(array, address);
      boolean calm = quick.isCalm(txn);
      long seen = table.word(key);
      pause();
      long value = array[index];
      pause();
      if (calm
          ? quick.tryLog(txn, hash, address, Address.offset(address))
          : table.owner(key) == null
              && quick.tryLog(txn, hash, seen, table.word(key), address, Address.offset(address))) {
        return value;
      }
    }
    return Barriers.readBits(txn, array, address);
  }

  private void write(long[] array, long address, long value) {
    int hash = System.identityHashCode(array);
    if (direct || !generated || !quick.tryHoldBack(txn, hash, array, address, value, null)) {
      Barriers.writeBits(txn, array, address, value);
    }
  }

  private static long volatileAddress(long[] array, int index) {
    long offset = Address.offset(ElementAccess.address(array, index));
    return Address.ofField(offset, Address.LONG, true, "Twin.flag");
  }

  private void pause() {
    noteWay();
    Stage.pause();
  }

  private void noteWay() {
    String way = Backstage.way(txn);
    if (!way.equals(ways.get(ways.size() - 1))) {
      ways.add(way);
    }
  }
}
