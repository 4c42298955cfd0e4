package dev.tacit.bench.jmh;

import com.sun.management.OperatingSystemMXBean;
import dev.tacit.bench.Crowd;
import dev.tacit.bench.Workload;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * A warm-up that lasts for as long as the JIT compiler has work. JMH's own follows it.
 *
 * <p>A lock's benchmark compiles in moments and an application's takes seconds, so no fixed time
 * suits both. And when threads outnumber cores, the compiler gets so small a share that a short run
 * would measure unoptimized code. So all threads work in bursts, which give the compiler a true
 * profile, and after each they rest until it is idle.
 */
public final class WarmUp {
  /** The system property that holds the most that this may take, in milliseconds. */
  public static final String LIMIT = "bench.warmup";

  private static final long BURST_NANOS = 30_000_000;
  private static final int OPERATIONS_PER_LOOK = 4;

  /** Twice the tick in which the system counts a process's time. */
  private static final long NAP_NANOS = 20_000_000;

  private static final int QUIET_BURSTS = 8;
  private static final int QUIET_COMPILE_MILLIS = 15;

  private WarmUp() {}

  /** Returns the seconds that it took. */
  static double repeat(Runnable burst) {
    long limit = TimeUnit.MILLISECONDS.toNanos(Long.getLong(LIMIT, 0));
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    OperatingSystemMXBean system =
        (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
    long start = System.nanoTime();
    for (int quiet = 0; quiet < QUIET_BURSTS && System.nanoTime() - start < limit; ) {
      long compiled = compiler.getTotalCompilationTime();
      burst.run();
      long used;
      do {
        used = system.getProcessCpuTime();
        LockSupport.parkNanos(NAP_NANOS);
      } while (system.getProcessCpuTime() > used && System.nanoTime() - start < limit);
      quiet = compiler.getTotalCompilationTime() - compiled < QUIET_COMPILE_MILLIS ? quiet + 1 : 0;
    }
    return (System.nanoTime() - start) / 1e9;
  }

  /** Has one thread for each client work for a moment. */
  static void burst(Workload workload, List<Throughput.Client> clients) {
    long end = System.nanoTime() + BURST_NANOS;
    Crowd.run(
        clients.size(),
        thread -> {
          do {
            for (int i = 0; i < OPERATIONS_PER_LOOK; i++) {
              clients.get(thread).operateOn(workload);
            }
          } while (System.nanoTime() - end < 0);
        });
  }
}
