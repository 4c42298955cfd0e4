package dev.tacit.stm.spi;

/**
 * A way to keep concurrent transactions apart, found by {@link java.util.ServiceLoader}.
 *
 * <p>The runtime supplies the rest: the transaction loop, logs, nesting, waiting, hooks, priority
 * and irrevocability. It makes one instance, calls {@link #start} once, and then asks for a {@link
 * Protocol} for each thread.
 */
public interface Engine {
  /** When threads may take turns, and so go round the engine. */
  enum Turns {
    /** Every attempt that can be aborted goes through the engine. */
    NEVER,
    /** While only one thread runs transactions, so that the engine settles all lasting rivalry. */
    WHEN_ALONE,
    /** Also while several do, if that measures faster. */
    WHEN_FASTER
  }

  /** Returns the value of the {@code engine} option that selects this engine, in lower case. */
  String name();

  /** Returns the contention manager to use when the {@code manager} option is not given. */
  String defaultManager();

  /**
   * Allocates the state that all transactions share.
   *
   * @throws IllegalArgumentException with one line, if the engine cannot honour an option
   */
  void start(Options options);

  /** Returns one thread's side of the engine. Any thread may call this. */
  Protocol newProtocol(Attempt attempt);

  /**
   * Tells when the runtime may bypass the engine, to let threads take turns. The heap then changes
   * with no word to the engine, but never during an attempt that uses it.
   */
  default Turns turns() {
    return Turns.NEVER;
  }
}
