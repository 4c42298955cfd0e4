package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.internal.logs.KeyLog;
import dev.tacit.stm.internal.turns.Slot;
import dev.tacit.stm.internal.turns.SlotTable;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.verification.stage.Actor;
import dev.tacit.verification.stage.Stage;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The slots show every thread that may still store, and make a commit wait for few others. */
class SlotTableTest {
  private static final int KEPT = Runtime.getRuntime().availableProcessors();
  private static final int SIGNATURE = 256;

  private final Stage stage = new Stage("");
  private final SlotTable slots = new SlotTable();

  @AfterEach
  void close() {
    stage.close();
  }

  @Test
  void signatureHasEachKeyThatWasReadAndNoNeighbour() {
    for (int key = 0; key < SIGNATURE + 2; key++) {
      Slot slot = slots.claim(0, 1);
      slot.expose(keys(IntStream.of(key)));
      int read = key;
      assertThat(passes(IntStream.range(0, SIGNATURE).filter(k -> k != read % SIGNATURE))).isTrue();
      assertThat(passes(IntStream.of(key + 1, key))).as("key %d", key).isFalse();
      slot.free();
      stage.finishAll();
    }
  }

  @Test
  void logTooLongToSignHoldsUpEveryCommit() {
    slots.claim(0, 1).expose(keys(IntStream.range(0, 2_000).map(k -> k * SIGNATURE + 7)));

    assertThat(passes(IntStream.of(7))).isFalse();
  }

  @Test
  void waiterDoesNotAwaitTheNextUseOfASlot() {
    Slot slot = slots.claim(0, 1);
    slot.expose(keys(IntStream.of(7)));
    Actor commit = stage.actor("commit", () -> slots.awaitReadersOf(keys(IntStream.of(7))));
    assertThat(commit.tryFinish()).isFalse();

    slot.conceal();
    slot.expose(keys(IntStream.of(7)));
    assertThat(commit.tryFinish()).isTrue();
  }

  @Test
  void slotsGoAgainAfterACrowd() {
    List<Slot> crowd = claim(KEPT + 3);
    assertThat(crowd).doesNotHaveDuplicates();
    assertThat(slots.inService()).isEqualTo(KEPT + 3);

    crowd.forEach(Slot::free);
    slots.trim(0);
    assertThat(slots.inService()).isEqualTo(KEPT);
    assertThat(slots.areIdle()).isTrue();
  }

  @Test
  void busySlotStaysInService() {
    claim(KEPT + 2).subList(0, KEPT + 1).forEach(Slot::free);
    slots.trim(0);

    assertThat(slots.areIdle()).isFalse();
    assertThat(stage.actor("drain", slots::drain).tryFinish()).isFalse();
  }

  @Test
  void slotThatIsTrimmedUnderItsClaimantIsGivenUp() {
    claim(KEPT + 1).forEach(Slot::free);
    Actor claimant = stage.actor("claimant", () -> slots.claim(KEPT, 1)).runTo(Step.CLAIM);
    slots.trim(0);
    claimant.finish();

    assertThat(stage.actor("drain", slots::drain).tryFinish()).isFalse();
  }

  @Test
  void stoppedThreadLosesItsOwnSlotsAndNoOthers() {
    Slot other = slots.claim(0, 1);
    slots.claim(0, 2);
    slots.claim(0, 2);
    slots.freeAll(2);
    assertThat(slots.areIdle()).isFalse();

    other.free();
    assertThat(slots.areIdle()).isTrue();
  }

  private List<Slot> claim(int count) {
    List<Slot> claimed = new ArrayList<>();
    for (int holder = 0; holder < count; holder++) {
      int id = holder;
      stage.actor("holder " + id, () -> claimed.add(slots.claim(0, id))).finish();
    }
    return claimed;
  }

  private boolean passes(IntStream written) {
    return stage.actor("commit", () -> slots.awaitReadersOf(keys(written))).tryFinish();
  }

  private static KeyLog keys(IntStream keys) {
    KeyLog log = new KeyLog();
    keys.forEach(key -> log.add(key, 0));
    return log;
  }
}
