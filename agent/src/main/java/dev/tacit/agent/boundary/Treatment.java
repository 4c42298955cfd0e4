package dev.tacit.agent.boundary;

/** What a transaction does with a call. */
public enum Treatment {
  /** Call the method's twin. */
  TWIN,

  /** Call the method itself if all its operands are immutable or private, or else its twin. */
  VALUE,

  /** As {@link #VALUE}, for a class whose own instances are immutable. */
  IMMUTABLE,

  /** Call the method itself: it touches nothing that a transaction writes. */
  HARMLESS,

  /** As {@link #HARMLESS}, but the result varies, so a loop around it is not stuck. */
  VARYING,

  /** As {@link #HARMLESS}, but it may load or initialize classes, so suspend the transaction. */
  LOADING,

  /** As {@link #LOADING}, and what it makes is the transaction's own: see {@code Factories}. */
  FACTORY,

  /** Call the method of the same name in {@code Models}. */
  MODEL,

  /** Call the twin of the method of the same name in {@code Substitutes}. */
  REPLACED,

  /** It belongs to a concurrent object: see {@link Concurrency}. */
  CONCURRENT,

  /** Call its twin if its buffer or stream is {@link InMemory}, and otherwise it is opaque. */
  MEMORY,

  /**
   * Call its twin if no rollback could have to put its receiver back, and otherwise it is opaque.
   */
  LOCAL,

  /** It runs an instruction that its operands name: do what that instruction would. */
  REFLECTIVE,

  /** It is a way into a library that needs more than a twin: ask {@code LibraryCalls}. */
  LIBRARY,

  /** The user has asked that it run outside the transaction. */
  UNTRACKED,

  /** Its effects cannot be undone: become irrevocable first. */
  OPAQUE
}
