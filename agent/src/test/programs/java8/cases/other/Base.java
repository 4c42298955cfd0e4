package cases.other;

/** A superclass in another package, for protected and package-private members. */
public class Base {
  protected static int sharedCount;
  protected int count;

  protected int bump() {
    return ++count;
  }

  String local() {
    return "base";
  }

  String widened() {
    return "base";
  }

  public String callLocal() {
    return local() + " " + widened();
  }

  public static class Widening extends Base {
    @Override
    public String widened() {
      return "widening";
    }
  }

  @Override
  public String toString() {
    return "count " + count;
  }
}
