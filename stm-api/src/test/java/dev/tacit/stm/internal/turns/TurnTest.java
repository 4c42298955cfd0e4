package dev.tacit.stm.internal.turns;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The parts of a turn's word never run into each other, whatever the count and the holder. */
class TurnTest {
  @Property(seed = "1", tries = 500)
  void keepsItsHolderFromTakingToRelease(
      @ForAll int count,
      @ForAll @IntRange(max = Turn.HOLDERS - 1) int holder,
      @ForAll boolean dirty) {
    long free = (long) count << Integer.SIZE;
    long held = Turn.heldAfter(free, holder);
    long leased = Turn.leased(held, dirty);

    assertThat(List.of(kind(free), kind(held), kind(leased)))
        .containsExactly("FREE", "HELD", "LEASED");
    assertThat(List.of(Turn.holder(held), Turn.holder(leased))).containsOnly(holder);
    assertThat(List.of(Turn.held(held), Turn.held(leased))).containsOnly(held);
    assertThat(Turn.isDirty(leased)).isEqualTo(dirty);
    assertThat(Turn.isDirty(held)).isFalse();
    assertThat(Turn.isFreeOfReaders(Turn.freeAfter(held))).isTrue();
    assertThat(
            List.of(
                free,
                held,
                leased,
                Turn.freeAfter(held),
                Turn.heldAfter(leased, holder),
                Turn.NONE))
        .doesNotHaveDuplicates();
  }

  @Property(seed = "1", tries = 200)
  void readersMarkAFreeTurnUntilItIsTaken(
      @ForAll int count, @ForAll @IntRange(max = Turn.HOLDERS - 1) int holder) {
    long free = (long) count << Integer.SIZE;
    long marked = Turn.withReaders(free);

    assertThat(kind(marked)).isEqualTo("FREE");
    assertThat(Turn.isFreeOfReaders(marked)).isFalse();
    assertThat(Turn.isDirty(marked)).isFalse();
    assertThat(Turn.heldAfter(marked, holder)).isEqualTo(Turn.heldAfter(free, holder));
  }

  @Property(seed = "1", tries = 200)
  void openTurnsDiffer(
      @ForAll int count, @ForAll int number, @ForAll @IntRange(max = Turn.HOLDERS - 1) int holder) {
    long held = Turn.heldAfter((long) count << Integer.SIZE, holder);
    long open = Turn.openAfter(held, number);

    assertThat(kind(open)).isEqualTo("OPEN");
    assertThat(Turn.held(open)).isEqualTo(open);
    assertThat(Turn.openAfter(held, number + 1)).isNotEqualTo(open);
    assertThat(Turn.openAfter(Turn.heldAfter(open, holder), number)).isNotEqualTo(open);
    assertThat(kind(Turn.heldAfter(open, holder))).isEqualTo("HELD");
    assertThat(Turn.holder(Turn.heldAfter(open, holder))).isEqualTo(holder);
  }

  @Test
  void noTurnIsNobodys() {
    assertThat(Turn.holder(Turn.NONE)).isGreaterThanOrEqualTo(Turn.HOLDERS);
    assertThat(Turn.isFree(Turn.NONE) || Turn.isOpen(Turn.NONE)).isFalse();
  }

  /** A word that is of two kinds has both in its name. */
  private static String kind(long turn) {
    return (Turn.isFree(turn) ? "FREE" : "")
        + (Turn.isOpen(turn) ? "OPEN" : "")
        + (Turn.hasHolder(turn) ? (Turn.isLeased(turn) ? "LEASED" : "HELD") : "");
  }
}
