package dev.tacit.stm.toolkit;

import dev.tacit.stm.spi.Address;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * An engine's versions, laid out so that the agent can inline a read that meets no other
 * transaction. A key is <em>quiet</em> if its word is {@linkplain #ofVersion a version} and it has
 * no owner. Any other word means what the engine likes. An owner must change the word after its
 * last store, and before it goes.
 *
 * @param words a power of two of them
 * @param owners null, or for each word an object that is there while the key is not quiet
 * @param keyMask the bits of a hash that make a key. Keys that agree in their low bits share a word
 * @param fieldShift how many bits of a field's offset the key ignores
 * @param elementShift likewise for an element
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared. A record's fields count as constants.
public record VersionTable(
    long[] words,
    @Nullable Object @Nullable [] owners,
    int keyMask,
    int fieldShift,
    int elementShift) {
  /**
   * An engine that has such a table, and whose protocols are {@link InvisibleReads} over it. Their
   * {@code openForWrite} must not look at the versions in the read log, which may be blank then.
   */
  public interface Source {
    /** Returns the table of an engine that has started. */
    VersionTable versions();

    /** Tells whether {@code openForWrite} does nothing, so that the runtime need not call it. */
    default boolean ignoresOpenings() {
      return false;
    }
  }

  /** The shift that gives all of an object's fields one key. */
  public static final int WHOLE_OBJECT = 63;

  private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);
  private static final VarHandle OWNERS = MethodHandles.arrayElementVarHandle(Object[].class);
  private static final int FORM_BITS = 2;

  /** Returns the word that stands for a version. */
  public static long ofVersion(long version) {
    return version << FORM_BITS;
  }

  /** Tells whether a word stands for a version. */
  public static boolean isVersion(long word) {
    return (word & ((1 << FORM_BITS) - 1)) == 0;
  }

  /** Returns the version that a word stands for. */
  public static long version(long word) {
    return word >>> FORM_BITS;
  }

  /** An object's words get consecutive keys, so they share cache lines and never collide. */
  public int key(Object base, long address) {
    return keyOfHash(System.identityHashCode(base), address, Address.offset(address));
  }

  /** Acts as {@link #key}, given the base's identity hash. The offset overrides the address's. */
  public int keyOfHash(int hash, long address, long offset) {
    int shift = Address.isElement(address) ? elementShift : fieldShift;
    return (hash + (int) (offset >>> shift)) & keyMask;
  }

  /** Tells whether a run of reads often has one key. */
  public boolean hasObjectKeys() {
    return fieldShift == WHOLE_OBJECT;
  }

  /** Loads a key's word, as a volatile read. */
  public long word(int key) {
    return (long) WORDS.getVolatile(words, key & (words.length - 1));
  }

  /** Compares and sets a key's word. */
  public boolean compareAndSet(int key, long expected, long word) {
    return WORDS.compareAndSet(words, key & (words.length - 1), expected, word);
  }

  /** Stores a key's word, with release semantics. */
  public void setRelease(int key, long word) {
    WORDS.setRelease(words, key & (words.length - 1), word);
  }

  /** Loads a key's owner, as a volatile read. */
  public @Nullable Object owner(int key) {
    return owners == null ? null : (Object) OWNERS.getVolatile(owners, key & (owners.length - 1));
  }

  /** Compares and sets a key's owner. */
  @SuppressWarnings("NullAway") // Only an engine that has owners calls this.
  public boolean replaceOwner(int key, @Nullable Object expected, @Nullable Object owner) {
    return OWNERS.compareAndSet(owners, key & (owners.length - 1), expected, owner);
  }
}
