package dev.tacit.bench.jmh;

import dev.tacit.bench.Contender;
import dev.tacit.bench.Crowd;
import dev.tacit.bench.Dice;
import dev.tacit.bench.Job;
import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;
import dev.tacit.bench.catalog.Application;
import dev.tacit.bench.catalog.Jobs;
import dev.tacit.bench.catalog.Workloads;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;

/**
 * Runs one cell in this JVM, without JMH: a cold application once, and anything else for some
 * seconds, printing its speed as it goes. A profiler then sees nothing but the workload.
 */
public final class Direct {
  /** The line that a cold application prints when its work is done. */
  static final String DONE = "Done; checking the result";

  private static final long SECOND = 1_000_000_000;

  private Direct() {}

  /** Returns the command that starts such a JVM. Only a warm cell heeds the seconds. */
  public static List<String> command(
      String workload, Contender contender, int threads, List<String> jvmFlags, long seconds) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-Dbench.agent=" + Contender.agentJar());
    command.addAll(contender.jvmFlags());
    command.addAll(jvmFlags);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Direct.class.getName()));
    command.addAll(
        List.of(workload, contender.toString(), String.valueOf(threads), String.valueOf(seconds)));
    return command;
  }

  /** Takes the workload, the contender, the threads and the seconds. */
  public static void main(String[] arguments) {
    String name = arguments[0];
    Contender contender = Contender.parse(arguments[1]);
    int threads = Integer.parseInt(arguments[2]);
    int seconds = Integer.parseInt(arguments[3]);
    if (Application.isColdName(name)) {
      runCold(
          Application.ofColdName(name).createCold(contender.sync(), threads), contender, threads);
      return;
    }
    contender.requireOwnJvm();
    if (Jobs.ALL.names().contains(name)) {
      repeatJob(name, new Jobs.Order(contender, threads, 100), seconds);
    } else {
      repeatOperation(Workloads.create(name, contender.sync()), contender, threads, seconds);
    }
  }

  /** All that is not the application's own waits until the clock has stopped. */
  private static void runCold(Job job, Contender contender, int threads) {
    Crowd.run(threads, job::work);
    System.out.println(DONE);
    long uptime = ManagementFactory.getRuntimeMXBean().getUptime();
    contender.requireOwnJvm();
    contender.settle();
    job.check();
    System.out.printf("Right, and done about %d ms after the JVM's start%n", uptime);
  }

  private static void repeatJob(String name, Jobs.Order order, int seconds) {
    long end = System.nanoTime() + seconds * SECOND;
    while (System.nanoTime() - end < 0) {
      Job job = Jobs.create(name, order);
      long start = System.nanoTime();
      Crowd.run(order.threads(), job::work);
      double millis = (System.nanoTime() - start) / 1e6;
      order.contender().settle();
      job.check();
      Map<String, Double> gauges = new TreeMap<>(job.gauges());
      System.out.printf("%,10.1f ms %s%n", millis, gauges.isEmpty() ? "" : gauges);
    }
  }

  private static void repeatOperation(
      Workload workload, Contender contender, int threads, int seconds) {
    LongAdder tallied = new LongAdder();
    for (int second = 0; second < seconds; second++) {
      int firstThread = second * threads;
      LongAdder operations = new LongAdder();
      LongAdder answeredYes = new LongAdder(); // Or the compiler might drop a lookup.
      AtomicBoolean over = new AtomicBoolean();
      long start = System.nanoTime();
      CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS, Runnable::run)
          .execute(() -> over.set(true));
      Crowd.run(
          threads,
          thread -> {
            Tally tally = new Tally();
            long first = Dice.firstSerial(firstThread + thread);
            long serial = first;
            long yeses = 0;
            while (!over.get()) {
              yeses += workload.apply(Dice.roll(serial++), tally) ? 1 : 0;
            }
            answeredYes.add(yeses);
            operations.add(serial - first);
            tallied.add(tally.sum());
          });
      System.out.printf("%,15.1f/s%n", operations.sum() * 1e9 / (System.nanoTime() - start));
    }
    contender.settle();
    workload.check(tallied.sum());
  }
}
