package dev.tacit.stm.internal.logs;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The objects that an attempt has made, numbered in order of birth. No other thread can reach them,
 * so they are written in place, and they keep their contents when they leave in an exception.
 *
 * <p>The set is exact. Recent objects are found by a scan, since an object's first identity hash is
 * slow. Older ones move to a weak table, so that a long transaction's garbage is still collected.
 */
public final class FreshObjects {
  public static final long SHARED = -1;

  private static final @Nullable Object[] NONE = {};
  private static final int FIRST_CAPACITY = 8;
  private static final int CAPACITY = 128;
  private static final int GLANCE = 4;

  private @Nullable Object[] recent = NONE;
  private int size;

  /** How many objects have left {@link #recent}, and so the birth of its first. */
  private long aged;

  private @Nullable BirthTable older;

  /** The last two older objects that were written. They are likely to be used again. */
  private @Nullable Object hot;

  private @Nullable Object warm;
  private long hotBirth;
  private long warmBirth;

  boolean isEmpty() {
    return size == 0;
  }

  /** Returns the birth of the next object. */
  public long nextBirth() {
    return aged + size;
  }

  public void add(Object object) {
    if (size == recent.length) {
      makeRoom();
    }
    recent[size++] = object;
  }

  /** A quick test that may miss: reading a fresh object as if it were shared is only slower. */
  public boolean isRecent(Object object) {
    if (size == 0) {
      return false;
    }
    for (int i = Math.max(0, size - GLANCE); i < size; i++) {
      if (recent[i] == object) {
        return true;
      }
    }
    return object == hot || object == warm;
  }

  /** Returns the object's birth, or {@link #SHARED}. */
  public long birthOf(Object object) {
    return size == 0 ? SHARED : search(object);
  }

  public void clear() {
    if (size == 0) {
      return;
    }
    for (int i = 0; i < size; i++) {
      recent[i] = null;
    }
    size = 0;
    aged = 0;
    older = null;
    hot = null;
    warm = null;
  }

  private long search(Object object) {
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
    long birth = i >= 0 ? aged + i : older != null ? older.birthOf(object) : SHARED;
    if (birth != SHARED && birth < nextBirth() - GLANCE) {
      warm = hot;
      warmBirth = hotBirth;
      hot = object;
      hotBirth = birth;
    }
    return birth;
  }

  @SuppressWarnings("NullAway") // A full array holds no null.
  private void makeRoom() {
    if (size < CAPACITY) {
      recent = Arrays.copyOf(recent, Math.max(FIRST_CAPACITY, 4 * size));
      return;
    }
    if (older == null) {
      older = new BirthTable();
    }
    int half = CAPACITY / 2;
    for (int i = 0; i < half; i++) {
      older.put(recent[i], aged + i);
    }
    for (int i = 0; i < half; i++) {
      recent[i] = recent[half + i];
      recent[half + i] = null;
    }
    aged += half;
    size = half;
  }
}
