package dev.tacit.stm.internal.conformance;

import dev.tacit.stm.internal.txn.Txn;
import java.lang.reflect.Field;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * The ways in which one transaction's attempts ran. A call to {@code @NonTransactional} code would
 * change the way, and a call to this does not.
 */
public final class Trail {
  private final List<String> attempts = new CopyOnWriteArrayList<>();
  private volatile boolean started;

  /** Ends the rehearsal, in which this does nothing. */
  public void start() {
    started = true;
  }

  /** Tells whether the rehearsal is over. */
  public boolean isStarted() {
    return started;
  }

  /** Notes the way of an attempt that has just begun. */
  public void noteAttempt() {
    if (started) {
      attempts.add(way());
    }
  }

  /** Notes the way of the running attempt, if it has moved. */
  public void noteMove() {
    int last = attempts.size() - 1;
    if (started && !attempts.get(last).endsWith(way())) {
      attempts.set(last, attempts.get(last) + " " + way());
    }
  }

  /** Stops the first attempt while the code runs, as a scheduler might. */
  public void pause(Runnable code) {
    if (attempts.size() == 1) {
      code.run();
    }
  }

  /** Returns the ways of each attempt, such as {@code READING ALONE}. */
  public List<String> attempts() {
    return List.copyOf(attempts);
  }

  private static String way() {
    try {
      Field current = Txn.class.getDeclaredField("way");
      current.setAccessible(true);
      int way = current.getInt(Txn.acquire());
      for (Field name : Class.forName(Txn.class.getPackageName() + ".Way").getDeclaredFields()) {
        name.setAccessible(true);
        if (name.getType() == int.class && name.getInt(null) == way) {
          return name.getName();
        }
      }
      throw new NoSuchFieldException("way " + way);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This suite does not match this version of Tacit", e);
    }
  }
}
