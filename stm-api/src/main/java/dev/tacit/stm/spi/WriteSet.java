package dev.tacit.stm.spi;

import org.jspecify.annotations.Nullable;

/** The words that a transaction wrote, each once. Only its own thread may use it. */
public interface WriteSet {
  /** Returns the number of words. */
  int size();

  /** Returns the base of a word. */
  Object base(int entry);

  /** Returns the {@link Address} of a word. */
  long address(int entry);

  /** Returns the new value of a word of bits. */
  long bits(int entry);

  /** Returns the new value of a reference. */
  @Nullable Object ref(int entry);

  /** Stores every word to the heap, volatile fields last. The caller must own them all. */
  void writeBack();
}
