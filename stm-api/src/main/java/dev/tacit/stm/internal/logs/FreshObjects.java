package dev.tacit.stm.internal.logs;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The objects that an attempt has made, numbered in order of birth. No other thread can reach them,
 * so they are written in place, and they keep their contents when they leave in an exception.
 *
 * <p>The set is exact, but it puts off what that costs. Adding is an append to a page. Full pages
 * are indexed only when a search needs them, since an object's first identity hash is slow, and are
 * held weakly only when memory asks for that.
 */
public final class FreshObjects {
  public static final long SHARED = -1;

  private static final @Nullable Object[] NONE = {};
  private static final int FIRST_CAPACITY = 8;
  private static final int PAGE = 128;

  /** How many objects a new page takes over from the last, since they are likely to be in use. */
  private static final int CARRIED = 8;

  /** An object that the innermost block made, and whose words therefore need no undoing. */
  public @Nullable Object exempt;

  private @Nullable Object[] recent = NONE;
  private int size;

  /** How many objects have left {@link #recent}, and so the birth of its first. */
  private long aged;

  private @Nullable BirthTable older;

  /** The last two objects that a search found. They are likely to be used again. */
  private @Nullable Object hot;

  private @Nullable Object warm;
  private long hotBirth;
  private long warmBirth;

  /** Returns the birth of the next object. */
  public long nextBirth() {
    return aged + size;
  }

  /** Adds the object, unless the page is full. */
  public boolean tryAdd(Object object) {
    int at = size;
    if (at >= recent.length) {
      return false;
    }
    recent[at] = object;
    size = at + 1;
    return true;
  }

  /** Adds the object. Returns true if the set has just let go of its garbage, as others should. */
  public boolean add(Object object) {
    boolean shed = size == recent.length && makeRoom();
    recent[size++] = object;
    return shed;
  }

  /** Tells whether this is one of the few fresh objects that were last made or asked about. */
  public boolean isInUse(Object object) {
    return object == exempt || object == hot || object == warm;
  }

  /** Acts as {@link #birthOf}, but hashes nothing, and may take a fresh object for a shared one. */
  public long glanceAt(Object object) {
    return size == 0 ? SHARED : search(object, null);
  }

  /** Returns the object's birth, or {@link #SHARED}. It needs no memory. */
  public long birthOf(Object object) {
    return size == 0 ? SHARED : search(object, older);
  }

  public boolean isClear() {
    return size == 0;
  }

  public void clear() {
    if (isClear()) {
      return;
    }
    Nulls.fill(recent, 0, size);
    size = 0;
    aged = 0;
    older = null;
    exempt = null;
    hot = null;
    warm = null;
  }

  private long search(Object object, @Nullable BirthTable table) {
    if (object == hot) {
      return hotBirth;
    }
    if (object == warm) {
      return warmBirth;
    }

    int i = size - 1;
    while (i >= 0 && recent[i] != object) {
      i--;
    }
    long birth = i >= 0 ? aged + i : table != null ? table.birthOf(object) : SHARED;
    if (birth != SHARED) {
      warm = hot;
      warmBirth = hotBirth;
      hot = object;
      hotBirth = birth;
    }
    return birth;
  }

  private boolean makeRoom() {
    if (size < PAGE) {
      recent = Arrays.copyOf(recent, Math.max(FIRST_CAPACITY, 4 * size));
      return false;
    }
    if (older == null) {
      older = new BirthTable();
    }
    boolean shed = older.shedIfLarge();
    @Nullable Object[] next = new Object[PAGE];
    int leaving = PAGE - CARRIED;
    System.arraycopy(recent, leaving, next, 0, CARRIED);
    older.addPage(recent, leaving);
    recent = next;
    aged += leaving;
    size = CARRIED;
    return shed;
  }
}
