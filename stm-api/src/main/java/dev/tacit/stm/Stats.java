package dev.tacit.stm;

import java.util.Map;

/**
 * Counts since start-up, for the whole JVM or for one method. Only outermost transactions count.
 * {@link Object#toString()} gives a readable report. Only Tacit implements this interface.
 */
public interface Stats {
  /** Returns the number of transactions that committed. */
  long commits();

  /** Returns the number of attempts that were rolled back, for any cause. */
  long aborts();

  /** Returns the number of attempts that were rolled back for this cause. */
  long aborts(AbortCause cause);

  /** Returns the number of times that a transaction slept in {@code retry}. */
  long waits();

  /** Returns the number of transactions that became irrevocable. */
  long irrevocables();

  /**
   * Returns the conflicts on each field, such as {@code Account.balance}, most fought over first.
   * It is empty unless the {@code diagnostics} option is on.
   */
  Map<String, Long> hotFields();

  /**
   * Returns the counts of each transaction, such as {@code Bank.transfer}, most aborted first. It
   * is empty unless the {@code diagnostics} option is on.
   */
  Map<String, Stats> methods();
}
