package dev.tacit.examples;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.RetryInterruptedException;
import dev.tacit.stm.Stm;
import dev.tacit.structures.TxQueue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;

/** Orders are packed, express ones first. A van leaves when it is full or has waited enough. */
public final class Pipeline {
  private static final int VAN_SIZE = 3;

  private final BlockingQueue<String> express = new TxQueue<>(10);
  private final BlockingQueue<String> regular = new TxQueue<>(10);
  private final BlockingQueue<String> dock = new TxQueue<>(VAN_SIZE);

  private Pipeline() {}

  /** While the dock is full, the order stays in its queue. */
  @Atomic
  private void packOne() throws InterruptedException {
    String order = Stm.orElse(express::take, regular::take);
    dock.put(order);
  }

  @Atomic
  private int ship() {
    if (dock.size() < VAN_SIZE) {
      Stm.retryFor(Duration.ofMillis(200)); // Returns only when the time is up.
    }
    List<String> load = new ArrayList<>();
    dock.drainTo(load);
    String kind = load.size() == VAN_SIZE ? "Full van: " : "Timed out: ";
    Stm.afterCommit(() -> System.out.println(kind + load));
    return load.size();
  }

  private void packUntilInterrupted() {
    try {
      while (true) {
        packOne();
      }
    } catch (RetryInterruptedException | InterruptedException stop) {
      System.out.println("The packer has stopped");
    }
  }

  /** Ships seven orders. */
  public static void main(String[] args) throws InterruptedException {
    Pipeline pipeline = new Pipeline();
    pipeline.regular.addAll(List.of("r1", "r2", "r3", "r4", "r5"));
    pipeline.express.addAll(List.of("x1", "x2"));
    int unshipped = pipeline.regular.size() + pipeline.express.size();

    Thread packer = new Thread(pipeline::packUntilInterrupted);
    packer.start();
    while (unshipped > 0) {
      unshipped -= pipeline.ship();
    }
    packer.interrupt();
    packer.join();
  }
}
