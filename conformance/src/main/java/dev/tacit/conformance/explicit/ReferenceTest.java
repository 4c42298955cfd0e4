package dev.tacit.conformance.explicit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.tacit.conformance.kit.Failure;
import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.LongRef;
import dev.tacit.stm.explicit.Ref;
import dev.tacit.stm.explicit.Transaction;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** References and array elements, through {@code Transaction.run} and {@code call}. */
class ReferenceTest extends Scenario {
  private final Ref<String> name = new Ref<>("old");
  private final LongRef count = new LongRef(Long.MIN_VALUE);
  private final int[] ints = new int[3];
  private final long[] longs = new long[3];
  private final String[] strings = {"a", "b"};

  private void writeAll(Transaction tx) {
    tx.write(name, "new");
    tx.write(count, tx.read(count) + 1);
    tx.write(ints, 1, -1);
    tx.write(longs, 2, Long.MAX_VALUE);
    tx.write(strings, 0, "c");
  }

  private List<Object> readAll(Transaction tx) {
    return List.of(
        tx.read(name), tx.read(count), tx.read(ints, 1), tx.read(longs, 2), tx.read(strings, 0));
  }

  @Test
  void writesAreReadBackAndCommitted() {
    List<Object> inside =
        Transaction.call(
            tx -> {
              writeAll(tx);
              return readAll(tx);
            });
    assertThat(inside).containsExactly("new", Long.MIN_VALUE + 1, -1, Long.MAX_VALUE, "c");
    assertThat(Transaction.call(this::readAll)).isEqualTo(inside);
    assertThat(ints).containsExactly(0, -1, 0);
    assertThat(longs).containsExactly(0, 0, Long.MAX_VALUE);
    assertThat(strings).containsExactly("c", "b");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anExceptionUndoesThemAndKeepsItsType(boolean irrevocable) {
    List<Object> before = Transaction.call(this::readAll);
    Transaction.Action<IOException> body =
        tx -> {
          writeAll(tx);
          if (irrevocable) {
            Stm.irrevocable();
          }
          throw new IOException();
        };
    assertThrows(IOException.class, () -> Transaction.run(body));
    assertThat(Transaction.call(this::readAll)).isEqualTo(before);
  }

  @Test
  void getAndSetJoinATransactionOrMakeTheirOwn() {
    count.set(1);
    Transaction.run(
        outer -> {
          count.set(count.get() + 1);
          assertFails(
              () ->
                  Transaction.run(
                      inner -> {
                        count.set(9);
                        name.set("undone");
                        Failure.raise();
                      }));
          name.set(name.get() + outer.read(count));
        });
    assertThat(name.get()).isEqualTo("old2");
  }

  @Test
  @SuppressWarnings("NullAway") // It does not see the nullable type argument.
  void aReferenceMayHoldNull() {
    Ref<@Nullable String> optional = new Ref<>("value");
    optional.set(null);
    assertThat(optional.get()).isNull();
  }

  @Test
  void noAttemptSeesHalfOfACommit() {
    Transaction.run(
        tx -> {
          int first = tx.read(ints, 1);
          probe.interfere(() -> Transaction.run(this::writeAll));
          probe.note(first + tx.read(name));
        });
    assertThat(probe.notes()).isNotEmpty().isSubsetOf("0old", "-1new");
  }

  @Test
  void concurrentUpdatesAreNotLost() {
    count.set(0);
    Worker.runAll(
        4,
        thread -> {
          for (int i = 0; i < 2_000; i++) {
            Transaction.run(
                tx -> {
                  tx.write(count, tx.read(count) + 1);
                  tx.write(ints, 0, tx.read(ints, 0) - 1);
                });
          }
        });
    assertThat(List.of(count.get(), (long) ints[0])).containsExactly(8_000L, -8_000L);
  }

  @Test
  void retryOrElseAndHooksServeTheExplicitApi() {
    LongRef first = new LongRef(0);
    LongRef second = new LongRef(0);
    Worker<Long> taker =
        Worker.call(
            () -> Transaction.call(tx -> Stm.orElse(() -> take(first), () -> take(second))));
    taker.asleep();
    first.set(4);
    assertThat(taker.join()).isEqualTo(4);
    assertThat(probe.notes()).containsExactly(4L);
    assertThat(first.get()).isZero();
  }

  private long take(LongRef slot) {
    long item = slot.get();
    slot.set(0);
    Stm.afterCommit(() -> probe.note(item));
    if (item == 0) {
      Stm.retry();
    }
    return item;
  }

  @Test
  void aBusyWaitEndsWhenTheWordChanges() {
    Latch spinning = new Latch(1);
    Worker<?> spinner =
        Worker.start(
            () ->
                Transaction.run(
                    tx -> {
                      while (tx.read(ints, 1) == 0) {
                        spinning.signal();
                      }
                    }));
    spinning.await();
    Transaction.run(this::writeAll);
    spinner.join();
    assertThat(name.get()).isEqualTo("new");
  }
}
