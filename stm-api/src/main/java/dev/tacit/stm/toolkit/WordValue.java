package dev.tacit.stm.toolkit;

import dev.tacit.stm.internal.heap.HeapAccess;
import org.jspecify.annotations.Nullable;

/** A word and one value of it. It is immutable, so threads can share it. */
public final class WordValue {
  private final Object base;
  private final long address;
  private final long bits;
  private final @Nullable Object ref;

  WordValue(Object base, long address, long bits, @Nullable Object ref) {
    this.base = base;
    this.address = address;
    this.bits = bits;
    this.ref = ref;
  }

  /** Returns the word with the value that the heap holds now. */
  public static WordValue load(Object base, long address) {
    return new WordValue(
        base, address, HeapAccess.bits(base, address), HeapAccess.ref(base, address));
  }

  WordValue reload() {
    return load(base, address);
  }

  long address() {
    return address;
  }

  /** Returns the value, if the word holds bits. */
  public long bits() {
    return bits;
  }

  /** Returns the value, if the word holds a reference. */
  public @Nullable Object ref() {
    return ref;
  }

  boolean isAt(Object otherBase, long otherAddress) {
    return base == otherBase && address == otherAddress;
  }

  /** Tells whether the other is the same word, whatever its value. */
  public boolean isSameWord(WordValue other) {
    return isAt(other.base, other.address);
  }

  /** Compares bits, so NaN equals itself and -0.0 differs from 0.0. */
  boolean hasSameValue(WordValue other) {
    return bits == other.bits && ref == other.ref;
  }

  /** Stores this value. */
  public void store() {
    Step.STORE.reach();
    HeapAccess.store(base, address, bits, ref);
  }

  /** Stores this value if the heap still holds the one seen, or holds it again. */
  void replace(WordValue seen) {
    Step.STORE.reach();
    HeapAccess.cas(base, address, seen.bits, seen.ref, bits, ref);
  }
}
