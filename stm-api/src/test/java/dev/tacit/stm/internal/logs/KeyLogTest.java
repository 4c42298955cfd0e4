package dev.tacit.stm.internal.logs;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.tacit.stm.spi.ReadLog;
import java.lang.management.ManagementFactory;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KeyLogTest {
  private final KeyLog log = new KeyLog();

  @Test
  void rereadingNeedsBoundedMemoryAndLosesNoKey() {
    for (int read = 0; read < 1_000_000; read++) {
      log.add(read % 3, 10 + read % 3);
    }
    assertThat(log.size()).isLessThanOrEqualTo(1 << 16);
    assertThat(keys().distinct()).containsExactlyInAnyOrder(0, 1, 2);
    assertThat(IntStream.range(0, log.size())).allMatch(i -> log.version(i) == 10 + log.key(i));
  }

  @Test
  void droppingDuplicatesTakesMemoryByTheEntriesAndNotByTheHighestKey() {
    int[] keys = new Random(1).ints(0, ReadLog.MAX_KEY + 1).distinct().limit(1 << 15).toArray();
    for (int read = 0; read < 1 << 16; read++) {
      log.add(keys[read % keys.length], read);
    }
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    log.add(keys[0], 0);
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(1 << 20);
    assertThat(log.distinctKeys()).isEqualTo(keys.length);
    assertThat(keys().limit(keys.length).toArray()).isEqualTo(keys);
    assertThat(IntStream.range(0, keys.length)).allMatch(entry -> log.version(entry) == entry);
  }

  @Test
  void releaseLeavesAnotherObjectUnderTheSameKey() {
    addTagged(7, 1);
    addTagged(7, 3);
    addTagged(7, 1);
    log.remove(7, 1);
    assertThat(keys()).containsExactly(7);
    log.remove(7, 3);
    assertThat(log.size()).isZero();
  }

  @Test
  void anEntryThatStandsForTwoObjectsCannotBeReleased() {
    addTagged(7, 1);
    addTagged(7, 3);
    addTagged(8, 5);
    for (int read = 0; read < 100_000; read++) {
      log.add(9, 0);
    }
    log.remove(7, 1);
    log.remove(8, 5);
    assertThat(keys().distinct()).containsExactlyInAnyOrder(7, 9);
  }

  @Test
  void aLogThatGrowsAgainKeepsItsEntries() {
    for (int round = 0; round < 3; round++) {
      log.clear();
      for (int key = 0; key < 10_000; key++) {
        log.add(key + round, key);
      }
      assertThat(keys().toArray()).isEqualTo(IntStream.range(round, 10_000 + round).toArray());
    }
  }

  private void addTagged(int key, int identity) {
    log.tagWith(identity);
    log.addUnlessRepeated(key, 0);
    log.tagWith(0);
  }

  private IntStream keys() {
    return IntStream.range(0, log.size()).map(log::key);
  }
}
