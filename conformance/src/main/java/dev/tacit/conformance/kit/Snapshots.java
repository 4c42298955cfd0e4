package dev.tacit.conformance.kit;

import dev.tacit.stm.internal.txn.Txn;

/** Tells how the engine runs snapshots, which the API does not show. */
public final class Snapshots {
  private Snapshots() {}

  /** Tells whether writers go on beside a snapshot. */
  public static boolean areSupported() {
    return Txn.acquire().snapshot.readsThePast();
  }
}
