package dev.tacit.stm.internal.logs;

import java.util.Arrays;

/**
 * The storage of a log: equal chunks, borrowed from a shared pool as the log grows and given back
 * when it is emptied. A log never copies its entries, and its memory follows its size.
 *
 * @param <U> a chunk, which holds {@link #SIZE} entries
 */
abstract class ChunkedLog<U> {
  static final int SHIFT = 6;
  static final int SIZE = 1 << SHIFT;
  static final int MASK = SIZE - 1;

  /** How many spare chunks of each kind the JVM keeps. */
  static final int POOLED = 2048;

  /** How many chunks an idle log keeps, so that small transactions never touch the pool. */
  private static final int KEPT = 4;

  private final Pool<U> pool;
  private final U[] none;
  private int count;
  U[] chunks;

  ChunkedLog(Pool<U> pool, U[] none) {
    this.pool = pool;
    this.none = none;
    this.chunks = none;
  }

  abstract U newChunk();

  final int capacity() {
    return count << SHIFT;
  }

  final void addChunk() {
    if (count == chunks.length) {
      chunks = Arrays.copyOf(chunks, Math.max(KEPT, count * 2));
    }
    U spare = pool.take();
    U chunk = spare != null ? spare : newChunk();
    chunks[count++] = chunk;
  }

  /** Gives back what an empty log need not keep. */
  final void trim() {
    if (count > KEPT) {
      giveBack();
    }
  }

  /** Gives back all chunks of an empty log. */
  public void giveBack() {
    U[] old = chunks;
    int oldCount = count;
    chunks = none;
    count = 0;
    for (int i = 0; i < oldCount; i++) {
      pool.give(old[i]);
    }
  }
}
