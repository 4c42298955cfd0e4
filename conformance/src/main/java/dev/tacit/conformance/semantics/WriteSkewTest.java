package dev.tacit.conformance.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Two transactions each read what the other writes. Only one may act on what it read. */
class WriteSkewTest extends Scenario {
  private final Latch bothHaveRead = new Latch(2);
  private final Latch bothHaveWritten = new Latch(2);

  @Test
  void twoAccountsWithOneLimit() {
    Box[] accounts = Box.many(2);
    Worker.runAll(2, own -> withdraw(accounts[own], accounts[1 - own]));
    assertThat(accounts[0].value + accounts[1].value).isEqualTo(-1);
  }

  @Atomic
  private void withdraw(Box own, Box other) {
    boolean covered = own.value + other.value == 0;
    bothHaveRead.meet();
    if (covered) {
      own.value--;
    }
  }

  @Test
  void whenBothHaveWrittenBeforeEitherCommits() {
    Box[] flags = Box.many(2);
    Worker.runAll(
        2,
        own ->
            Stm.atomic(
                () -> {
                  if (flags[1 - own].value == 0) {
                    flags[own].value = 1;
                  }
                  bothHaveWritten.meet();
                }));
    assertThat(flags[0].value + flags[1].value).isEqualTo(1);
  }

  @Test
  void anAbsentKeyCountsAsRead() {
    List<Map<String, Integer>> maps = List.of(new HashMap<>(), new TreeMap<>());
    Worker.runAll(
        2,
        own ->
            Stm.atomic(
                () -> {
                  boolean free = !maps.get(1 - own).containsKey("name");
                  bothHaveRead.meet();
                  if (free) {
                    maps.get(own).put("name", own);
                  }
                }));
    assertThat(maps.get(0).size() + maps.get(1).size()).isEqualTo(1);
  }

  @Test
  void whenCommitsRace() {
    Box[] flags = Box.many(2);
    Worker.runAll(
        2,
        own -> {
          for (int i = 0; i < 20_000; i++) {
            toggle(flags[own], flags[1 - own]);
          }
        });
    assertThat(probe.notes()).isEmpty();
  }

  @Atomic
  private void toggle(Box own, Box other) {
    if (own.value + other.value == 2) {
      Stm.afterCommit(() -> probe.note("both flags were up"));
    }
    own.value = own.value + other.value == 0 ? 1 : 0;
  }
}
