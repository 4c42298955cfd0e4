package dev.tacit.stm.internal.waiting;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The orders of a commit and a waiter that whole transactions cannot be made to take. */
class WaitListTest {
  private final WaitList waiters = new WaitList();

  private Waiter sleepOn(int... keys) {
    Waiter waiter = waiters.create(keys, new Topics(), null);
    waiters.register(waiter);
    return waiter;
  }

  @Test
  void aCommitDoesNotChaseOneThatSleepsAgain() {
    Waiter first = sleepOn(1, 2);
    long commit = waiters.nextTicket();
    waiters.wakeReaders(1, commit);
    assertThat(first.isWoken()).isTrue();
    waiters.remove(first);

    Waiter again = sleepOn(1, 2);
    waiters.wakeReaders(2, commit);
    waiters.wakeAll(commit);
    assertThat(again.isWoken()).isFalse();
    waiters.wakeReaders(2, waiters.nextTicket());
    assertThat(again.isWoken()).isTrue();
  }

  @Test
  void keysThatShareAFilterCellDoNotWakeEachOther() {
    Waiter waiter = sleepOn(1);
    waiters.wakeReaders(1 + (1 << 16), waiters.nextTicket());
    assertThat(waiter.isWoken()).isFalse();
    waiters.remove(waiter);
    assertThat(waiters.isEmpty()).isTrue();
  }
}
