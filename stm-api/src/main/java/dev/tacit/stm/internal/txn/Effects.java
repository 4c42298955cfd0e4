package dev.tacit.stm.internal.txn;

/** What is known of the effects of an irrevocable attempt. */
public final class Effects {
  private boolean accepted;
  private boolean unknownWrites;

  Effects() {}

  /** Notes that the user has asked for irrevocability, so that no effect needs a warning. */
  public void accept() {
    accepted = true;
  }

  public boolean areAccepted() {
    return accepted;
  }

  /** Notes a call that may write any word, so that any waiter may need waking. */
  public void noteUnknownWrites() {
    unknownWrites = true;
  }

  boolean hasUnknownWrites() {
    return unknownWrites;
  }

  void clear() {
    accepted = false;
    unknownWrites = false;
  }
}
