package dev.tacit.structures;

import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Streams a snapshot, and reads no more of it than the stream asks for. */
final class SnapshotSpliterator<E> implements Spliterator<E> {
  private final Iterator<E> elements;
  private final int characteristics;
  private int left;

  SnapshotSpliterator(Iterator<E> elements, int size, int characteristics) {
    this.elements = elements;
    this.left = size;
    this.characteristics = characteristics | SIZED | SUBSIZED | NONNULL;
  }

  @Override
  public boolean tryAdvance(Consumer<? super E> action) {
    Objects.requireNonNull(action, "action");
    if (left == 0) {
      return false;
    }
    left--;
    action.accept(elements.next());
    return true;
  }

  /**
   * Splits off all the rest as an array. Reading on may take a transaction, and on another thread
   * that would wait for ever for the one that started a parallel stream.
   */
  @Override
  public @Nullable Spliterator<E> trySplit() {
    if (left < 2) {
      return null;
    }
    Object[] rest = new Object[left];
    for (int i = 0; i < rest.length; i++) {
      rest[i] = elements.next();
    }
    left = 0;
    return Spliterators.spliterator(rest, characteristics);
  }

  @Override
  public long estimateSize() {
    return left;
  }

  @Override
  public int characteristics() {
    return characteristics;
  }
}
