package dev.tacit.stm.spi;

import org.jspecify.annotations.Nullable;

/**
 * One thread's side of an {@link Engine}, reused for attempt after attempt. The runtime calls
 * {@link #begin}, then reads and opens, perhaps {@link #commit}, and always {@link #end}.
 *
 * <p>Any method but {@code begin}, {@code key} and {@code end} may abort the attempt by throwing
 * what {@link Attempt#conflict} or {@link Attempt#defeated} returns.
 */
public interface Protocol {
  /** Starts an attempt. */
  void begin();

  /**
   * Returns the committed value of a word that the attempt has not written. The value must agree
   * with all earlier reads, and the word's {@link #key} must be in {@link Attempt#reads()}.
   */
  long readBits(Object base, long address);

  /** Acts as {@link #readBits}, for a reference. */
  @Nullable Object readRef(Object base, long address);

  /** Announces that the runtime is about to buffer the attempt's first write to a word. */
  default void openForWrite(Object base, long address) {}

  /** Aborts the attempt unless all that it read is still current. */
  void validate();

  /**
   * Validates and publishes at least one write, atomically. Unless {@code nonblocking} is set, it
   * returns only when neither this commit nor an earlier one that it conflicts with can still
   * store. It must perform a volatile write or a compare-and-set by which a later {@link #validate}
   * of an overwritten read fails. Once it has committed, it must not throw.
   */
  void commit(WriteSet writes);

  /**
   * Ends the attempt, committed or not, and gives up all that it holds. It must not throw, but if
   * it runs out of memory it is called again.
   */
  void end();

  /**
   * Returns the number, from 0 to {@link ReadLog#MAX_KEY}, under which the engine tracks a word.
   * Words may share a key. A commit wakes the waiters that read a key that it writes.
   */
  int key(Object base, long address);
}
