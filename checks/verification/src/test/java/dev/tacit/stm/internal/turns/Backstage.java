package dev.tacit.stm.internal.turns;

import dev.tacit.stm.internal.setup.Domain;
import dev.tacit.stm.internal.txn.Txn;
import java.lang.reflect.Field;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Reaches the runtime's state, so that tests can force what would take time or habit. */
public final class Backstage {
  private static final long AGES = TimeUnit.DAYS.toNanos(1);

  private static final List<String> WAYS =
      List.of(
          "IDLE",
          "EVICTED",
          "LOGGED",
          "BUFFERED",
          "SNAPSHOT",
          "READING",
          "AWAY",
          "ALONE",
          "EXCLUSIVE",
          "FINAL");

  private static final Field WAY = field(Txn.class, "way");
  private static final Field CALM_GUARD = field(Txn.class, "calmGuard");

  private Backstage() {}

  /** Has the governor leave the engine, as it does for a lone thread, and stops its clock. */
  public static void leaveEngine(Domain domain) {
    set(domain.governor, "settled", true);
    set(domain.governor, "engine", false);
    set(domain.governor, "crowded", false);
    set(domain.governor, "sawRival", false);
    set(domain.governor, "windowEnd", System.nanoTime() + AGES);
  }

  /** Has the governor move to the engine, as it does for a trial, and stops its clock. */
  public static void enterEngine(Domain domain) {
    set(domain.governor, "engine", true);
    set(domain.governor, "windowEnd", System.nanoTime() + AGES);
  }

  /** Gives the thread the habit of one that has company and never writes. */
  public static void expectToRead(Txn txn) {
    ReadingHabit habit = (ReadingHabit) get(get(txn, "admission"), "habit");
    habit.metRival();
    set(habit, "rest", 0);
    set(habit, "debt", 0);
  }

  /** Has a running attempt's lease be over, and the grace that follows a request to leave. */
  public static void outstay(Txn txn) {
    if (txn.depth() > 0) {
      txn.makeHistory();
      set(txn.absence, "excusedNanos", -AGES);
      set(txn.polls, "wasAsked", true);
      set(txn.polls, "askedAt", System.nanoTime() - AGES);
    }
  }

  /** Returns the kind of the current turn: FREE, OPEN, HELD or LEASED. */
  public static String turn(Domain domain) {
    long turn = domain.gate.turn();
    return Turn.isFree(turn)
        ? "FREE"
        : Turn.isOpen(turn) ? "OPEN" : Turn.isLeased(turn) ? "LEASED" : "HELD";
  }

  /** Returns the name of the way in which the attempt runs, or CALM if it is logged in a calm. */
  public static String way(Txn txn) {
    return (long) get(txn, CALM_GUARD) != Calm.NONE ? "CALM" : WAYS.get((int) get(txn, WAY));
  }

  private static Object get(Object owner, String name) {
    return get(owner, field(owner.getClass(), name));
  }

  private static Object get(Object owner, Field field) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new LinkageError("Cannot read " + field, e);
    }
  }

  private static void set(Object owner, String name, Object value) {
    try {
      field(owner.getClass(), name).set(owner, value);
    } catch (IllegalAccessException e) {
      throw new LinkageError("Cannot write " + name, e);
    }
  }

  private static Field field(Class<?> type, String name) {
    try {
      Field field = type.getDeclaredField(name);
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException e) {
      throw new LinkageError(type.getSimpleName() + " has changed. Update Backstage", e);
    }
  }
}
