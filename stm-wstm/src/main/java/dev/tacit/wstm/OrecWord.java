package dev.tacit.wstm;

import dev.tacit.stm.toolkit.VersionTable;

/**
 * The 64 bits of an ownership record, in one of three forms.
 *
 * <pre>
 *   63 ................... 16  15 ..... 2   1 0
 *  [               version               ] [0 0]  unowned, with no links
 *  [       incarnation       ][   slot   ] [0 1]  owned, with no links
 *  [           number of a record        ] [1 0]  inflated: an {@link Orec} has the rest
 * </pre>
 *
 * An owner is one use of the {@link Descriptor} in a commit slot. Neither an owner nor a record's
 * number is ever used again, so a CAS that expects one cannot be fooled.
 */
final class OrecWord {
  /** Stands for no owner. */
  static final long NOBODY = 0;

  private static final int FORM_BITS = 2;
  private static final int FORM_MASK = 3;

  private static final int OWNED = 1;
  private static final int INFLATED = 2;
  private static final long INCARNATION = 1 << 16;

  private OrecWord() {}

  static long ofVersion(long version) {
    return VersionTable.ofVersion(version);
  }

  static long ofRecord(long number) {
    return number << FORM_BITS | INFLATED;
  }

  static long firstOwner(int slot) {
    return (long) slot << FORM_BITS | OWNED;
  }

  static long nextOwner(long owner) {
    return owner + INCARNATION;
  }

  static boolean isVersion(long word) {
    return VersionTable.isVersion(word);
  }

  static boolean isInflated(long word) {
    return (word & FORM_MASK) == INFLATED;
  }

  static long version(long word) {
    return VersionTable.version(word);
  }

  static int slot(long owner) {
    return (int) ((owner & (INCARNATION - 1)) >>> FORM_BITS);
  }
}
