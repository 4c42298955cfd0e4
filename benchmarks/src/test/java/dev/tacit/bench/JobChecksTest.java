package dev.tacit.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.bench.apps.Bayes;
import dev.tacit.bench.apps.Genome;
import dev.tacit.bench.apps.Intruder;
import dev.tacit.bench.apps.KMeans;
import dev.tacit.bench.apps.Labyrinth;
import dev.tacit.bench.apps.LeeRouting;
import dev.tacit.bench.apps.MatrixProduct;
import dev.tacit.bench.apps.Mutex;
import dev.tacit.bench.apps.Vacation;
import dev.tacit.bench.phasers.Barrier;
import dev.tacit.bench.phasers.Fdtd2d;
import dev.tacit.bench.phasers.Phasers;
import dev.tacit.bench.phasers.RedBlackSor;
import dev.tacit.bench.phasers.Sweeps;
import dev.tacit.bench.phasers.ThreadRing;
import dev.tacit.bench.server.Sessions;
import dev.tacit.bench.synflood.PlainSynTable;
import dev.tacit.bench.synflood.SynFlood;
import dev.tacit.bench.synflood.SynTable;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Each job's check notices the kind of fault that broken synchronization would cause. */
class JobChecksTest {
  /** Runs one atomic method twice, as an attempt that was not rolled back would. */
  private static final class Stutter implements Mutex {
    private int calls;

    @Override
    public <T> T guard(Supplier<T> atomicMethod) {
      if (++calls == 11) {
        assertThat(atomicMethod.get()).isNotNull();
      }
      return atomicMethod.get();
    }
  }

  private static void assertBroken(Job job, String invariant) {
    job.work(0);
    assertThatThrownBy(job::check).hasMessageContaining(invariant);
  }

  @Test
  void aTransactionThatTakesEffectTwice() {
    assertBroken(new Vacation(new Stutter(), 1, 20), "value of all bookings");
    assertBroken(new KMeans(new Stutter(), 1, 100), "checksum");
    assertBroken(new Intruder(new Stutter(), 100), "text scanned");
    assertBroken(new MatrixProduct(new Stutter(), 1, 12), "product is right");
    assertBroken(new LeeRouting(new Stutter(), 1, 10), "cells taken");
    assertBroken(new Labyrinth(new Stutter(), 1, 4), "cells taken");
    assertBroken(Sessions.lightBesideBusy(Stutter::new, 1, 12), "visits");
  }

  /** Skips one atomic method that has no result, as a lost commit would. */
  private static Mutex losing(int lost) {
    return new Mutex() {
      private int calls;

      @Override
      public <T> T guard(Supplier<T> atomicMethod) {
        return atomicMethod.get();
      }

      @Override
      public void run(Runnable atomicMethod) {
        if (++calls != lost) {
          atomicMethod.run();
        }
      }
    };
  }

  @Test
  void aTransactionThatIsLost() {
    // Nine pieces make 24 batches, and then each is indexed.
    assertBroken(new Genome(losing(25), 1, 9), "number of chains");
    assertBroken(new Bayes(losing(2), 1, 40), "no further edge");
    assertBroken(new LeeRouting(losing(2), 1, 3), "nets tried");
  }

  @Test
  void aPhaserThatHoldsNobodyBack() {
    Phasers open =
        new Phasers() {
          @Override
          public List<Runnable> barrier(int parties) {
            return Collections.nCopies(parties, () -> {});
          }

          @Override
          public Channel channel() {
            return new Channel(() -> {}, () -> {});
          }
        };
    for (Job job :
        List.of(
            new Barrier(open, 2, 4),
            new ThreadRing(open, 2, 4),
            new Sweeps(RedBlackSor::new, open, 2, 4),
            new Sweeps(Fdtd2d::new, open, 2, 4))) {
      job.work(1);
      assertBroken(job, "Broken invariant");
    }
  }

  @Test
  void aTornTrack() {
    Mutex tearsTracks =
        new Mutex() {
          @Override
          public <T> T guard(Supplier<T> atomicMethod) {
            T result = atomicMethod.get();
            if (result instanceof List<?> track) {
              track.remove(1);
            }
            return result;
          }
        };
    assertBroken(new LeeRouting(tearsTracks, 1, 3), "no gaps");
  }

  @Test
  void aSourceThatIsCountedTwice() {
    SynTable missesDuplicates =
        new PlainSynTable() {
          @Override
          public boolean count(int host, int source, int time) {
            return super.count(host, host == 501 ? source + time * THRESHOLD : source, time);
          }
        };
    assertBroken(new SynFlood(missesDuplicates, 1, 100_000), "a host's");
  }
}
