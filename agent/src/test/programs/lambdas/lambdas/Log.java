package lambdas;

/** What a target has been given. It is the effect that a rollback must undo. */
public final class Log {
  int calls;
  Object last;

  public Object add(Object value) {
    calls++;
    last = value;
    return value;
  }
}
