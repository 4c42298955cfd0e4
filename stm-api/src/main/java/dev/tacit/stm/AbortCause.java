package dev.tacit.stm;

/** Why an attempt was rolled back. */
public enum AbortCause {
  /** Another transaction changed a word that the attempt had read. */
  CONFLICT,
  /** A rival's contention manager aborted the attempt. */
  ENEMY,
  /** Another transaction began or ceased to run alone, or the attempt needs to itself. */
  TURN,
  /** The attempt called {@link Stm#retry()} or {@link Stm#retryFor}. */
  RETRY,
  /** An exception left the transaction, or its owner aborted it. */
  EXCEPTION
}
