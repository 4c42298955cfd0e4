package dev.tacit.agent.twins;

import dev.tacit.agent.bytecode.Names;

/** The twins that a method can have. Each is generated when it is first needed. */
public enum Flavor {
  /** Plain loads, and stores in place. It serves only an attempt that has no writer beside it. */
  DIRECT,
  /** Every access goes through the transaction. It serves any attempt. */
  LOGGED,

  /**
   * Loads that give way to the old values kept for a snapshot. It serves only a reader of those.
   */
  SNAPSHOT;

  /** Returns the twin that a stub calls, given what the start of its block has answered. */
  public static Flavor ofBody(Class<?> owner, String name, boolean direct) {
    return !direct ? LOGGED : Names.isSnapshot(Names.internal(owner), name) ? SNAPSHOT : DIRECT;
  }
}
