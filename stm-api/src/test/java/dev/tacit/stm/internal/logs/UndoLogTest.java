package dev.tacit.stm.internal.logs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.spi.Address;
import org.junit.jupiter.api.Test;

/** What the log costs: when a store may take the fast path, and how large the log grows. */
class UndoLogTest {
  private final UndoLog log = new UndoLog();
  private final FreshObjects fresh = new FreshObjects();
  private final long[] array = new long[100];

  @Test
  void nearlyEveryStoreTakesTheFastPath() {
    for (int attempt = 0; attempt < 3; attempt++) {
      assertThat(slowStores(10_000)).isBetween(1, 20);
      assertThat(log.size()).isEqualTo(10_000);
      log.clear();
    }
  }

  @Test
  void smallWarmAttemptTakesNoSlowPath() {
    slowStores(8);
    log.clear();

    assertThat(slowStores(8)).isZero();
  }

  @Test
  void closedLogSendsEachStoreToTheSlowPathUntilItIsOpened() {
    log.setOpen(false);
    assertThat(slowStores(100)).isEqualTo(100);
    log.truncate(3);
    assertThat(slowStores(1)).isEqualTo(1);
    log.clear();
    assertThat(slowStores(1)).isEqualTo(1);

    log.setOpen(true);
    assertThat(slowStores(5)).isZero();
  }

  @Test
  void storeThatIsSparedItsEntrySoonBringsTheNextToTheSlowPath() {
    slowStores(1);
    log.pace(true);

    assertThat(tryAdd(1)).isTrue();
    assertThat(tryAdd(2)).isFalse();
  }

  @Test
  void paceRecoversWithinTheAttemptAndAtItsEnd() {
    slowStores(1);
    log.pace(true);
    assertThat(slowStores(10_000)).isLessThan(40);

    log.truncate(1);
    log.pace(true);
    log.clear();
    assertThat(slowStores(8)).isZero();
  }

  @Test
  void rangeIsSavedOnceInEachBlock() {
    assertThat(saveRange(10, 60)).isNotSameAs(SavedRange.NONE);
    assertThat(saveRange(10, 60)).isSameAs(SavedRange.NONE);
    assertThat(saveRange(20, 40)).isSameAs(SavedRange.NONE);
    assertThat(log.size()).isEqualTo(1);

    log.changeBlock();
    saveRange(20, 40);
    assertThat(log.size()).isEqualTo(2);
  }

  @Test
  void rangeCoversNothingBeyondItsCut() {
    saveRange(0, 50).cut(0, 20);

    assertThat(saveRange(0, 20)).isSameAs(SavedRange.NONE);
    assertThat(saveRange(0, 21)).isNotSameAs(SavedRange.NONE);
  }

  @Test
  void compactionLeavesOneEntryForEachWordOfTheBlock() {
    slowStores(7);
    slowStores(5_000);
    log.compact(7, fresh, 0);

    assertThat(log.size()).isEqualTo(7 + array.length);
  }

  @Test
  void compactionDropsTheBlocksOwnObjects() {
    slowStores(50);
    fresh.add(array);
    log.compact(0, fresh, 1);
    assertThat(log.size()).isEqualTo(50);

    log.compact(0, fresh, 0);
    assertThat(log.size()).isZero();
  }

  @Test
  void logThatRepeatsItselfStaysBounded() {
    long heaviest = 0;
    for (int round = 0; round < 40_000; round++) {
      log.changeBlock();
      saveRange(0, array.length);
      slowStores(array.length);
      heaviest = Math.max(heaviest, log.weight());
      if (log.isBloated()) {
        log.compact(0, fresh, 0);
      }
    }

    assertThat(heaviest).isLessThan(1_500_000);
  }

  private SavedRange saveRange(int from, int to) {
    return log.saveRange(array, Address.LONG, from, to);
  }

  /** Logs this many stores as a barrier does, and returns how many missed the fast path. */
  private int slowStores(int stores) {
    int slow = 0;
    for (int store = 0; store < stores; store++) {
      if (!tryAdd(store % array.length)) {
        slow++;
        log.save(array, HeapAccess.element(Address.LONG, store % array.length));
        log.pace(false);
      }
    }
    return slow;
  }

  private boolean tryAdd(int index) {
    return log.page.tryAdd(array, HeapAccess.element(Address.LONG, index), array[index], null);
  }
}
