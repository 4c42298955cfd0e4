package dev.tacit.stm.internal.engine;

import dev.tacit.stm.internal.Step;
import dev.tacit.stm.internal.Words;
import org.jspecify.annotations.Nullable;

/** A word and one value of it. It is immutable, so threads can share it. */
public final class Word {
  private final Object base;
  private final long address;
  private final long bits;
  private final @Nullable Object ref;

  Word(Object base, long address, long bits, @Nullable Object ref) {
    this.base = base;
    this.address = address;
    this.bits = bits;
    this.ref = ref;
  }

  /** Returns the word with the value that the heap holds now. */
  public static Word load(Object base, long address) {
    return new Word(base, address, Words.bits(base, address), Words.ref(base, address));
  }

  Word reload() {
    return load(base, address);
  }

  long address() {
    return address;
  }

  long bits() {
    return bits;
  }

  @Nullable Object ref() {
    return ref;
  }

  boolean isAt(Object otherBase, long otherAddress) {
    return base == otherBase && address == otherAddress;
  }

  /** Tells whether the other is the same word, whatever its value. */
  public boolean isSameWord(Word other) {
    return isAt(other.base, other.address);
  }

  /** Compares bits, so NaN equals itself and -0.0 differs from 0.0. */
  boolean hasSameValue(Word other) {
    return bits == other.bits && ref == other.ref;
  }

  /** Stores this value. */
  public void store() {
    Step.STORE.reach();
    Words.store(base, address, bits, ref);
  }

  /** Stores this value if the heap still holds the one seen, or holds it again. */
  void replace(Word seen) {
    Step.STORE.reach();
    Words.cas(base, address, seen.bits, seen.ref, bits, ref);
  }
}
