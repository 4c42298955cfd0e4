package dev.tacit.stm.spi;

import org.jspecify.annotations.Nullable;

/**
 * Raw access to words, which the agent supplies. Engines use {@link Memory}. Loads and
 * compare-and-sets are volatile, and stores have release semantics. Bits are sign-extended.
 */
public interface Heap {
  /** Loads a word of bits. */
  long loadBits(Object base, long offset, int kind);

  /** Loads a reference. */
  @Nullable Object loadRef(Object base, long offset);

  /** Stores a word of bits. */
  void storeBits(Object base, long offset, int kind, long bits);

  /** Stores a reference. */
  void storeRef(Object base, long offset, @Nullable Object ref);

  /** Compares and sets a word of bits. */
  boolean casBits(Object base, long offset, int kind, long expected, long bits);

  /** Compares and sets a reference. */
  boolean casRef(Object base, long offset, @Nullable Object expected, @Nullable Object ref);

  /** Returns the offset of an element in an array of this kind. */
  long elementOffset(int kind, int index);

  /** Returns the offset of an instance field. */
  long fieldOffset(Class<?> owner, String name);
}
