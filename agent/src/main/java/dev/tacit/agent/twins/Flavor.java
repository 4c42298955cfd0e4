package dev.tacit.agent.twins;

/** The two twins that a method can have. Each is generated when it is first needed. */
public enum Flavor {
  /** Plain loads, and stores in place. It serves only an attempt that has no writer beside it. */
  DIRECT,
  /** Every access goes through the transaction. It serves any attempt. */
  LOGGED
}
