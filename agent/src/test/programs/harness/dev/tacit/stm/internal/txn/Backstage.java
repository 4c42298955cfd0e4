package dev.tacit.stm.internal.txn;

import dev.tacit.stm.internal.turns.Governor;
import dev.tacit.stm.internal.turns.ReadingHabit;
import java.lang.reflect.Field;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Chooses and shows the way in which a thread's attempts run. In this package it counts as a part
 * of the runtime, so a twin calls it as it is, and the transaction does not hear of the call.
 */
public final class Backstage {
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

  private final Txn txn = Txn.acquire();

  public boolean takesTurns() {
    return txn.domain.governor.isEnabled();
  }

  /** Has the next attempt run alone, or begin as a reader, whatever the last ones did. */
  public void leaveEngine(boolean reading) throws ReflectiveOperationException {
    Governor governor = txn.domain.governor;
    field(governor, "settled").set(governor, true);
    field(governor, "engine").set(governor, false);
    field(governor, "crowded").set(governor, false);
    field(governor, "sawRival").set(governor, false);
    field(governor, "windowEnd").set(governor, System.nanoTime() + TimeUnit.DAYS.toNanos(1));
    txn.begin("an empty block, which ends an open turn", null, true);
    txn.commit();
    ReadingHabit habit = (ReadingHabit) field(txn.admission, "habit").get(txn.admission);
    field(habit, "company").set(habit, reading ? 1 : 0);
    field(habit, "rest").set(habit, 0);
    field(habit, "debt").set(habit, 0);
  }

  /** Has the next transaction that only reads propose a calm. */
  public void forgetShortCalms() throws ReflectiveOperationException {
    field(txn.calm, "rest").set(txn.calm, 0);
  }

  /** Has the next attempt begin as one does whose own outside calls have aborted it. */
  public void needExclusiveTurn() throws ReflectiveOperationException {
    Field need = field(txn.admission, "need");
    need.set(txn.admission, need.getType().getField("EXCLUSIVE").get(null));
    txn.makeHistory();
  }

  /** Moves the attempt as logs that outgrow the budget do. */
  public void outgrowBudget() {
    txn.becomeFirm();
  }

  /** Returns the name of the attempt's way, or CALM if it is logged in a calm. */
  public String way() {
    return txn.calm.current >= 0 ? "CALM" : WAYS.get(txn.way);
  }

  public boolean isFirm() {
    return Way.isFirm(txn.way);
  }

  /** Runs code as another thread's plain code would run at this moment. */
  public static <T> T plainly(Supplier<T> code) {
    return code.get();
  }

  private static Field field(Object owner, String name) throws NoSuchFieldException {
    Field field = owner.getClass().getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
