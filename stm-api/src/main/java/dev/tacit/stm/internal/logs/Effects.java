package dev.tacit.stm.internal.logs;

/** What is known of the effects of an irrevocable attempt. */
public final class Effects {
  private boolean accepted;
  private boolean unknownWrites;
  private long firstUnshared;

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

  /** Notes a call that may give other threads any object that was born before this. */
  public void noteSharing(long nextBirth) {
    firstUnshared = nextBirth;
  }

  /** Tells whether other threads may have an object of this birth. */
  public boolean mayHaveShared(long birth) {
    return birth < firstUnshared;
  }

  public boolean hasUnknownWrites() {
    return unknownWrites;
  }

  public void clear() {
    accepted = false;
    unknownWrites = false;
    firstUnshared = 0;
  }
}
