package dev.tacit.conformance.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** What a transaction unlinked or was handed belongs to plain code from then on. */
class PrivatizationTest extends Scenario {
  /** In a transaction's view, {@code low == high}, and the chain of {@code next} ends. */
  private static final class Item {
    final long[] words = new long[64];
    long low;
    long high;
    @Nullable Item next;
  }

  private @Nullable Item shared = new Item();
  private final Box result = new Box();

  @Atomic
  private @Nullable Item exchange(@Nullable Item item) {
    Item old = shared;
    shared = item;
    return old;
  }

  private Item privatize() {
    Item item = Objects.requireNonNull(exchange(null));
    if (OPTIONS.nonblocking()) {
      Stm.quiesce();
    }
    return item;
  }

  /** Runs a reader that gets hold of the item just before plain code takes and damages it. */
  private long readDoomed(ToLongFunction<Item> reader, Consumer<Item> damage) {
    return Stm.atomic(
        () -> {
          Item item = shared;
          probe.interfere(() -> damage.accept(privatize()));
          return item == null ? -1 : reader.applyAsLong(item);
        });
  }

  @Test
  void aDoomedReaderReturnsNothingThatItSaw() {
    assertThat(readDoomed(item -> item.high - item.low, item -> item.high = 5)).isIn(-1L, 0L);
  }

  @Test
  void aDoomedReaderDoesNotThrow() {
    assertThat(readDoomed(item -> item.words[(int) item.low], item -> item.low = 99)).isIn(-1L, 0L);
  }

  @Test
  void aDoomedReaderDoesNotLoop() {
    ToLongFunction<Item> length =
        item -> {
          long links = 0;
          for (Item link = item.next; link != null; link = link.next) {
            links++;
          }
          return links;
        };
    assertThat(readDoomed(length, item -> item.next = item)).isIn(-1L, 0L);
  }

  @Test
  void aDoomedReaderDoesNotOverflowItsCallersStack() {
    assertThat(readDoomed(PrivatizationTest::depth, item -> item.next = item)).isIn(-1L, 0L);
  }

  private static long depth(Item item) {
    return item.next == null ? 0 : 1 + depth(item.next);
  }

  @Test
  void aDoomedReaderTellsOutsideCodeNothing() {
    ToLongFunction<Item> telling =
        item -> {
          probe.note(item.high);
          return 0;
        };
    readDoomed(telling, item -> item.high = 5);
    assertThat(probe.notes()).doesNotContain(5L);
  }

  @Test
  void aDoomedWriterStoresNothing() {
    Item item = Objects.requireNonNull(shared);
    readDoomed(seen -> result.value = seen.low = 1, taken -> taken.low = 42);
    assertThat(List.of(item.low, result.value)).containsExactly(42L, 0L);
  }

  @Test
  void noLateStoreLandsInAnUnlinkedObject() {
    Latch done = new Latch(1);
    Worker.runAll(
        3,
        thread -> {
          if (thread > 0) {
            while (!done.isOpen()) {
              fillShared();
            }
            return;
          }
          try {
            for (int round = 0; round < 300; round++) {
              useAlone(privatize());
            }
          } finally {
            done.signal();
          }
        });
  }

  private void useAlone(Item item) {
    assertThat(item.words).as("a commit that is partly stored").containsOnly(item.words[0]);
    Arrays.fill(item.words, -1);
    giveWay();
    assertThat(item.words).as("a late store").containsOnly(-1);
    exchange(item);
    giveWay();
  }

  private void fillShared() {
    boolean present =
        Stm.atomic(
            () -> {
              Item item = shared;
              if (item != null) {
                Arrays.fill(item.words, ++item.low);
              }
              return item != null;
            });
    if (!present || ThreadLocalRandom.current().nextInt(8) == 0) {
      giveWay();
    }
  }

  @Test
  void theReceiverOfAHandOffSeesAllOfItAndNoLateStore() {
    long[] parcel = new long[256];
    Box[] turns = Box.many(2);
    turns[0].value = 1;
    Worker.runAll(
        2,
        own -> {
          for (int round = 0; round < 200; round++) {
            long expected = turns[own].take() - 1;
            if (OPTIONS.nonblocking()) {
              Stm.quiesce();
            }
            if (!Arrays.stream(parcel).allMatch(word -> word == expected)) {
              probe.note(Arrays.toString(parcel));
            }
            Arrays.fill(parcel, -1);
            Stm.atomic(
                () -> {
                  turns[1 - own].value = expected + 2;
                  Arrays.fill(parcel, expected + 1);
                });
          }
        });
    assertThat(probe.notes()).isEmpty();
    assertThat(parcel).containsOnly(400);
  }
}
