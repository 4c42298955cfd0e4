package dev.tacit.conformance.snapshots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Snapshots;
import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * A class that is initialized after a snapshot's instant, by transactions, never looks half built.
 */
class InitializerTest extends Scenario {
  private static final Box CLASSES = new Box();

  private static final class Names {
    static final List<String> ALL = new ArrayList<>(List.of("plain"));

    static {
      Stm.atomic(() -> ALL.add("atomic"));
    }
  }

  private static final class Limit {
    static int value = 1;

    static {
      Stm.atomic(() -> value++);
    }
  }

  private static final class Outer {
    static final Box SIZE = new Box();
    static final long INNER = Inner.SIZE;
  }

  private static final class Inner {
    static final long SIZE = grow(Outer.SIZE);
  }

  private static final class Counted {
    static final long NUMBER = grow(CLASSES);
  }

  private static final class Churn {
    static final boolean FREED = freesOldValues();
  }

  private static boolean freesOldValues() {
    Object[] slot = {new Object()};
    WeakReference<Object> old = new WeakReference<>(slot[0]);
    Stm.snapshot(() -> replaceOutside(slot));
    System.gc();
    return old.get() == null;
  }

  @NonTransactional
  private static Object replaceOutside(Object[] slot) {
    return Stm.atomic(() -> slot[0] = "new");
  }

  private static long grow(Box box) {
    box.add(1);
    return box.get();
  }

  @BeforeEach
  void assumeSupport() {
    assumeTrue(Snapshots.areSupported(), "this engine runs snapshots alone");
  }

  @Test
  void whatItsTransactionsMadeIsRefusedOnce() {
    Stm.Body<String, RuntimeException> report = () -> Names.ALL.toString();
    assertRefused(
        () -> Stm.snapshot(report),
        "initializer of " + Names.class.getName(),
        "take the snapshot again");
    assertThat(Stm.snapshot(report)).isEqualTo("[plain, atomic]");
  }

  @Test
  void soIsAStaticFieldThatAnotherThreadInitialized() {
    Stm.Body<Integer, RuntimeException> report =
        () -> {
          probe.attempt();
          probe.interfere(() -> assertThat(Limit.value).isEqualTo(2));
          return Limit.value;
        };
    assertRefused(() -> Stm.snapshot(report), "Limit.value");
  }

  @Test
  void soIsWhatANestedInitializerWroteForIt() {
    assertRefused(
        () -> Stm.snapshot(() -> Outer.INNER + Outer.SIZE.value),
        "initializer of " + Outer.class.getName());
  }

  @Test
  void itHoldsNoOldValueOfASnapshotThatHasEnded() {
    assertThat(Churn.FREED).isTrue();
  }

  @Test
  void itsWritesToOtherObjectsAreHidden() {
    assertThat(Stm.snapshot(() -> List.of(Counted.NUMBER, CLASSES.value))).containsExactly(1L, 0L);
  }
}
