package dev.tacit.bench.catalog;

import dev.tacit.bench.Job;
import dev.tacit.bench.Sync;
import dev.tacit.bench.apps.Bayes;
import dev.tacit.bench.apps.Genome;
import dev.tacit.bench.apps.Intruder;
import dev.tacit.bench.apps.KMeans;
import dev.tacit.bench.apps.Labyrinth;
import dev.tacit.bench.apps.LeeRouting;
import dev.tacit.bench.apps.MatrixProduct;
import dev.tacit.bench.apps.Mutex;
import dev.tacit.bench.apps.Vacation;
import dev.tacit.bench.synflood.PlainSynTable;
import dev.tacit.bench.synflood.SynFlood;
import java.util.Locale;

/**
 * The programs that are timed both warm and from a cold JVM. It is an enum, not a table of lambdas,
 * so that a cold JVM links nothing but the one program.
 */
public enum Application {
  LEE(200, 500),
  LABYRINTH(20, 80),
  GENOME(2_000, 5_000),
  BAYES(400, 1_000),
  MATRIX(100, 700),
  VACATION(20_000, 100_000),
  KMEANS(16_000, 100_000),
  INTRUDER(16_000, 40_000),
  SYNFLOOD(400_000, 4_000_000);

  private static final String COLD = "cold-";

  final int warmSize;
  final int coldSize;

  Application(int warmSize, int coldSize) {
    this.warmSize = warmSize;
    this.coldSize = coldSize;
  }

  public static boolean isColdName(String name) {
    return name.startsWith(COLD);
  }

  /** Returns the application that has this {@link #coldName}. */
  public static Application ofColdName(String name) {
    return valueOf(name.substring(COLD.length()).toUpperCase(Locale.ROOT));
  }

  public String warmName() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String coldName() {
    return COLD.concat(warmName());
  }

  public Job createCold(Sync sync, int threads) {
    return create(sync, threads, coldSize);
  }

  Job create(Sync sync, int threads, int size) {
    boolean locked = sync == Sync.SYNCHRONIZED;
    Mutex mutex = locked ? Mutex.monitor() : Mutex.NONE;
    return switch (this) {
      case LEE -> new LeeRouting(mutex, threads, size);
      case LABYRINTH -> new Labyrinth(mutex, threads, size);
      case GENOME -> new Genome(mutex, threads, size);
      case BAYES -> new Bayes(mutex, threads, size);
      case MATRIX -> new MatrixProduct(mutex, threads, size);
      case VACATION -> new Vacation(mutex, threads, size);
      case KMEANS -> new KMeans(mutex, threads, size);
      case INTRUDER -> new Intruder(mutex, size);
      case SYNFLOOD ->
          new SynFlood(locked ? PlainSynTable.withOneLock() : new PlainSynTable(), threads, size);
    };
  }
}
