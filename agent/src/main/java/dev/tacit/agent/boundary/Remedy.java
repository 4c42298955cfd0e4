package dev.tacit.agent.boundary;

/**
 * What stays of each kind of call, and what to do about it. No remedy moves state out of the
 * transaction: that would end the warning, and the atomicity with it.
 */
enum Remedy {
  MAP(
      "Its change to the map stays after a rollback. Use a HashMap or TxMap, and only in"
          + " transactions",
      "ConcurrentHashMap",
      "ConcurrentSkipList"),
  LIST(
      "Its change to the collection stays after a rollback. Use an ArrayList, HashSet or TxSet, and"
          + " only in transactions",
      "CopyOnWrite"),
  QUEUE(
      "Its change to the queue stays after a rollback. Use an ArrayDeque or TxQueue, and only in"
          + " transactions",
      "ConcurrentLinked",
      "ArrayBlockingQueue",
      "LinkedBlocking",
      "LinkedTransferQueue",
      "PriorityBlockingQueue",
      "SynchronousQueue",
      "DelayQueue"),
  VARIABLE(
      "The new value stays after a rollback. Use a plain field or a TxCounter, and only in"
          + " transactions; or, if it only counts commits, move it to Stm.afterCommit",
      "atomic."),
  LOCK(
      "A rollback does not restore the lock. Data that only transactions use needs none, and"
          + " Stm.retry waits for a condition",
      "locks.",
      "Semaphore"),
  LIBRARY(
      "What the library does in this call stays after a rollback. If the transaction does not need"
          + " its result, move it to Stm.afterCommit. If the class is your own and must roll back,"
          + " name it in the option own"),
  EFFECT(
      "What it does stays after a rollback. If the transaction does not need its result, move it to"
          + " Stm.afterCommit");

  private static final String CONCURRENT = "java.util.concurrent.";

  final String text;

  /** How the names of its classes go on after the package, with spaces between. */
  private final String classes;

  Remedy(String text, String... classes) {
    this.text = text;
    this.classes = String.join(" ", classes);
  }

  /** Returns the remedy for a call that the program itself makes, named as in messages. */
  static Remedy of(String call) {
    for (Remedy remedy : values()) {
      for (String start : remedy.classes.split(" ", -1)) {
        if (!start.isEmpty() && call.startsWith(CONCURRENT + start)) {
          return remedy;
        }
      }
    }
    return EFFECT;
  }
}
