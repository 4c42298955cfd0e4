package dev.tacit.conformance.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.SoloTurns;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Stm;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** The runtime keeps nothing alive that a finished transaction touched. */
class LeakTest extends Scenario {
  private final Object[] holder = new Object[1];
  private final Map<String, WeakReference<Object>> dropped = new TreeMap<>();

  /** Each case has a thread that stays alive and idle, so that no later use clears its logs. */
  @Test
  void whatFinishedTransactionsTouchedIsCollected() {
    Map<String, Consumer<Box>> uses = new LinkedHashMap<>();
    uses.put("read", Box::get);
    uses.put("written", box -> box.add(1));
    uses.put("undone", box -> undone(() -> box.add(1)));
    uses.put("undone alone", box -> Stm.atomic(() -> undone(() -> box.add(1))));
    uses.put("stored and undone", box -> undone(() -> holder[0] = box));
    uses.put("overwritten", this::storeAndClear);
    uses.put("held by a fresh object", box -> Stm.atomic(() -> new ArrayList<>(List.of(box))));
    uses.put("hooked", box -> Stm.atomic(() -> Stm.afterRollback(box::get)));
    uses.put("irrevocable", box -> Stm.atomic(() -> writeIrrevocably(box)));
    uses.put("waited on", box -> Stm.atomic(() -> waitBriefly(box)));
    uses.put("fought over", this::fightOver);

    Latch end = new Latch(1);
    try {
      uses.forEach((name, use) -> useOnAnIdleThread(name, use, end));
      for (int round = 0; round < 3 && !dropped.isEmpty(); round++) {
        System.gc();
        dropped.values().removeIf(reference -> reference.refersTo(null));
      }
      assertThat(dropped.keySet()).as("still reachable").isEmpty();
    } finally {
      end.signal();
    }
  }

  private void useOnAnIdleThread(String name, Consumer<Box> use, Latch end) {
    Latch used = new Latch(1);
    Worker<?> worker =
        Worker.start(
            () -> {
              SoloTurns.takeIfAsked();
              dropped.put(name, useAndDrop(use));
              used.signal();
              end.await();
            });
    Latch.until(() -> used.isOpen() || worker.isDone());
    if (worker.isDone()) {
      worker.join();
    }
  }

  private static WeakReference<Object> useAndDrop(Consumer<Box> use) {
    Box box = new Box();
    use.accept(box);
    return new WeakReference<>(box);
  }

  private void storeAndClear(Box box) {
    Stm.atomic(() -> holder[0] = box);
    Stm.atomic(() -> Arrays.fill(holder, null));
  }

  private static void writeIrrevocably(Box box) {
    box.value++;
    Stm.irrevocable();
    box.value++;
  }

  private static void waitBriefly(Box box) {
    if (box.value == 0) {
      Stm.retryFor(Duration.ofMillis(1));
    }
  }

  private void fightOver(Box box) {
    Stm.atomic(
        () -> {
          box.value++;
          probe.interfere(() -> box.add(1));
        });
  }
}
