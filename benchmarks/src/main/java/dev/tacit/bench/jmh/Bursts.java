package dev.tacit.bench.jmh;

import dev.tacit.bench.Crowd;
import dev.tacit.bench.Dice;
import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * A warm-up in which all threads work in bursts and rest together.
 *
 * <p>When threads outnumber cores, the JIT compiler gets so small a share that a short run would
 * measure unoptimized code. The rests give it the cores, and the bursts give it a true profile.
 */
public final class Bursts {
  /** The system property that holds the length of this warm-up, in milliseconds. */
  public static final String MILLIS = "bench.bursts";

  private static final long PERIOD_NANOS = 50_000_000;
  private static final long BURST_NANOS = 15_000_000;
  private static final int OPERATIONS_PER_LOOK = 16;

  private Bursts() {}

  static List<Tally> warmUp(Workload workload, int threads) {
    long length = TimeUnit.MILLISECONDS.toNanos(Long.getLong(MILLIS, 0));
    List<Throughput.Client> clients =
        Stream.generate(Throughput.Client::new).limit(threads).toList();
    long start = System.nanoTime();
    Crowd.run(
        threads,
        thread -> {
          long serial = -Dice.firstSerial(thread);
          for (long now = 0; now < length; now = System.nanoTime() - start) {
            if (now % PERIOD_NANOS < BURST_NANOS) {
              burst(workload, serial, clients.get(thread));
              serial += OPERATIONS_PER_LOOK;
            } else {
              LockSupport.parkNanos(PERIOD_NANOS - now % PERIOD_NANOS);
            }
          }
        });
    return List.copyOf(clients);
  }

  private static void burst(Workload workload, long serial, Tally tally) {
    for (int i = 0; i < OPERATIONS_PER_LOOK; i++) {
      workload.apply(Dice.roll(serial + i), tally);
    }
  }
}
