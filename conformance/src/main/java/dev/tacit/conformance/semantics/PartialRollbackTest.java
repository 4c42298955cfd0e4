package dev.tacit.conformance.semantics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Failure;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An exception undoes all of the block that it leaves, and nothing of itself. */
class PartialRollbackTest extends Scenario {
  private static int total;

  private final Box box = new Box();
  private volatile String label = "old";

  private static final class Overdrawn extends Exception {
    private static final long serialVersionUID = 1L;

    final transient List<String> details = new ArrayList<>();
    long shortfall;

    Overdrawn(String message, Throwable cause) {
      super(message, cause);
    }
  }

  @Test
  void everyKindOfWordIsRestored() {
    double[] array = {1.5};
    Map<String, Integer> map = new HashMap<>(Map.of("kept", 1));
    undone(
        () -> {
          total++;
          box.value++;
          label = "new";
          array[0] = Double.NaN;
          map.clear();
          map.put("added", 2);
        });
    assertThat(List.<Object>of(total, box.value, label, array[0]))
        .containsExactly(0, 0L, "old", 1.5);
    assertThat(map).isEqualTo(Map.of("kept", 1));
  }

  @Test
  void checkedExceptionsAndErrorsReachTheCallerUnchanged() {
    for (Throwable thrown : List.of(new IOException(), new OutOfMemoryError(), new Throwable())) {
      Stm.Action<Throwable> body =
          () -> {
            box.value = 1;
            throw thrown;
          };
      assertThatThrownBy(() -> Stm.atomic(body)).isSameAs(thrown);
      assertThat(box.value).isZero();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anExceptionBuiltInsideKeepsItsContents(boolean irrevocable) {
    Overdrawn thrown = assertThrows(Overdrawn.class, () -> overdraw(irrevocable));
    assertThat(box.value).isZero();
    assertThat(thrown).hasMessage("balance -5").hasRootCauseMessage("cause");
    assertThat(thrown.shortfall).isEqualTo(5);
    assertThat(thrown.details).hasSize(300).startsWith("detail 0").endsWith("detail 299");
    assertThat(thrown.getSuppressed()).hasExactlyElementsOfTypes(Failure.class);
    assertThat(thrown.getStackTrace()[0].getFileName()).isEqualTo("PartialRollbackTest.java");
  }

  @Atomic
  private void overdraw(boolean irrevocable) throws Overdrawn {
    box.value -= 5;
    Overdrawn overdrawn = new Overdrawn("balance " + box.value, new IOException("cause"));
    if (irrevocable) {
      Stm.irrevocable();
    }
    for (int i = 0; i < 300; i++) {
      overdrawn.details.add("detail " + i);
    }
    overdrawn.shortfall = -box.value;
    overdrawn.addSuppressed(new Failure());
    throw overdrawn;
  }

  @Test
  void anExceptionCaughtInsideTheBlockUndoesNothing() {
    Stm.atomic(
        () -> {
          try {
            box.value = 1;
            Failure.raise();
          } catch (Failure expected) {
            box.value += 10;
          }
        });
    assertThat(box.value).isEqualTo(11);
  }

  @Test
  void aStackOverflowIsUndoneAndLaterTransactionsRun() {
    assertThatThrownBy(() -> descend(Long.MAX_VALUE)).isInstanceOf(StackOverflowError.class);
    assertThat(box.value).isZero();
    Worker.run(() -> box.add(1));
    descend(10);
    assertThat(box.value).isEqualTo(11);
  }

  @Atomic
  private void descend(long levels) {
    if (levels > 0) {
      box.value++;
      descend(levels - 1);
    }
  }
}
