package dev.tacit.stm.spi;

/**
 * Names a word within its base: an object, an array, or the {@code Class} of a static field. Two
 * words are the same if their bases are identical and their addresses equal.
 *
 * <pre>
 *  63  62 ........ 40  39 ...... 4      3      2 .. 0
 *   0    field name      offset     volatile    kind
 * </pre>
 *
 * An array element has no field name. A word holds either a reference or bits; {@code boolean},
 * {@code char}, {@code float} and {@code double} travel as the bits of their width.
 */
public final class Address {
  /** The kind of a word of 8 bits. */
  public static final int BYTE = 0;

  /** The kind of a word of 16 bits. */
  public static final int SHORT = 1;

  /** The kind of a word of 32 bits. */
  public static final int INT = 2;

  /** The kind of a word of 64 bits. */
  public static final int LONG = 3;

  /** The kind of a word that holds a reference. */
  public static final int REF = 4;

  private static final int KIND_MASK = 7;
  private static final int VOLATILE = 8;
  private static final int OFFSET_SHIFT = 4;
  private static final int NAME_SHIFT = 40;
  private static final long OFFSET_MASK = (1L << (NAME_SHIFT - OFFSET_SHIFT)) - 1;

  private Address() {}

  /** Returns the address of a field, whose name must be the same at every call. */
  public static long ofField(long offset, int kind, boolean isVolatile, String name) {
    return (long) FieldNames.idOf(name) << NAME_SHIFT
        | (isVolatile ? VOLATILE : 0)
        | ofElement(offset, kind);
  }

  /** Returns the address of an array element. */
  public static long ofElement(long offset, int kind) {
    return offset << OFFSET_SHIFT | kind;
  }

  /** Returns the distance of the word from the start of its base, in bytes. */
  public static long offset(long address) {
    return address >>> OFFSET_SHIFT & OFFSET_MASK;
  }

  /** Returns the kind of the word. */
  public static int kind(long address) {
    return (int) address & KIND_MASK;
  }

  /** Tells whether the word is a volatile field. */
  public static boolean isVolatile(long address) {
    return (address & VOLATILE) != 0;
  }

  /** Tells whether the word is an array element. */
  public static boolean isElement(long address) {
    return address >>> NAME_SHIFT == 0;
  }

  /** Returns the name of a field, such as {@code Account.balance}. */
  public static String fieldName(long address) {
    return FieldNames.nameOf((int) (address >>> NAME_SHIFT));
  }

  /** Returns what a word of this kind would hold after a store of the bits, sign-extended. */
  public static long narrow(long bits, int kind) {
    int unused = Long.SIZE - (Byte.SIZE << kind);
    return bits << unused >> unused;
  }
}
