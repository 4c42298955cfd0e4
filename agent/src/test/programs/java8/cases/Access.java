package cases;

import java.lang.invoke.MethodHandles;

/** Lets the harness make lambdas in this class loader. */
public final class Access {
  public static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();
}
