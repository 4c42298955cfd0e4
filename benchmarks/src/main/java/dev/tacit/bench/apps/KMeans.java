package dev.tacit.bench.apps;

import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Dice;
import dev.tacit.bench.Job;
import dev.tacit.stm.Atomic;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.Phaser;
import java.util.stream.Stream;

/**
 * Clusters points. Finding a point's nearest centre needs no synchronization, and adding the point
 * to that cluster is a transaction. The coordinates are integers, so any order gives one result.
 */
public final class KMeans implements Job {
  private static final int DIMENSIONS = 8;
  private static final int CLUSTERS = 16;
  private static final int ROUNDS = 10;

  private static final class Cluster {
    final long[] centre = new long[DIMENSIONS];
    final long[] sum = new long[DIMENSIONS];
    int size;

    Cluster(int[] seed) {
      Arrays.setAll(centre, d -> seed[d]);
    }

    void add(int[] point) {
      for (int d = 0; d < DIMENSIONS; d++) {
        sum[d] += point[d];
      }
      size++;
    }

    /** Returns a checksum of the sums, since a lost point might not move the rounded centre. */
    long recentre() {
      long checksum = 31L * Arrays.hashCode(sum) + size;
      if (size > 0) {
        Arrays.setAll(centre, d -> sum[d] / size);
      }
      Arrays.fill(sum, 0);
      size = 0;
      return checksum;
    }
  }

  private final int[][] points;
  private final Cluster[] clusters;
  private final Phaser endOfRound;
  private final Mutex mutex;
  private final int threads;
  private long checksum;

  public KMeans(Mutex mutex, int threads, int pointCount) {
    this.mutex = mutex;
    this.threads = threads;
    SplittableRandom random = new SplittableRandom(1);
    points = new int[pointCount][DIMENSIONS];
    for (int[] point : points) {
      long blob = random.nextInt(CLUSTERS);
      Arrays.setAll(
          point, d -> Dice.pick(Dice.roll(blob * DIMENSIONS + d), 0, 1000) + random.nextInt(400));
    }
    clusters = firstClusters();
    endOfRound =
        new Phaser(threads) {
          @Override
          protected boolean onAdvance(int phase, int parties) {
            checksum += recentre(clusters);
            return false;
          }
        };
  }

  private Cluster[] firstClusters() {
    return Stream.of(points).limit(CLUSTERS).map(Cluster::new).toArray(Cluster[]::new);
  }

  @Override
  public void work(int thread) {
    for (int round = 0; round < ROUNDS; round++) {
      for (int i = thread; i < points.length; i += threads) {
        int[] point = points[i];
        Cluster cluster = nearest(clusters, point);
        mutex.guard(() -> join(cluster, point));
      }
      endOfRound.arriveAndAwaitAdvance();
    }
  }

  @Atomic
  private static Cluster join(Cluster cluster, int[] point) {
    cluster.add(point);
    return cluster;
  }

  private static Cluster nearest(Cluster[] clusters, int[] point) {
    Cluster best = clusters[0];
    long least = Long.MAX_VALUE;
    for (Cluster cluster : clusters) {
      long distance = 0;
      for (int d = 0; d < DIMENSIONS; d++) {
        long difference = point[d] - cluster.centre[d];
        distance += difference * difference;
      }
      if (distance < least) {
        least = distance;
        best = cluster;
      }
    }
    return best;
  }

  private static long recentre(Cluster[] clusters) {
    return Stream.of(clusters).mapToLong(Cluster::recentre).sum();
  }

  @Override
  public void check() {
    Cluster[] sequential = firstClusters();
    long expected = 0;
    for (int round = 0; round < ROUNDS; round++) {
      for (int[] point : points) {
        nearest(sequential, point).add(point);
      }
      expected += recentre(sequential);
    }
    requireEqual(expected, checksum, "the checksum of every round's clusters");
  }
}
