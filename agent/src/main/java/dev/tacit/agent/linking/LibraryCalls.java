package dev.tacit.agent.linking;

import dev.tacit.agent.boundary.Boundary;
import dev.tacit.agent.boundary.LibraryTable;
import dev.tacit.agent.boundary.Treatment;
import dev.tacit.agent.jvm.ClassKinds;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.logging.Reports;
import dev.tacit.agent.twins.Flavor;
import java.lang.invoke.MethodHandle;
import java.util.Objects;

/** Makes the targets of the calls to loggers and meters. */
final class LibraryCalls {
  private LibraryCalls() {}

  static MethodHandle of(Member method, Flavor flavor) {
    return Reports.target(
        method,
        Objects.requireNonNull(LibraryTable.find(method)),
        () -> Targets.twinOrOpaque(method, flavor),
        called -> target(called, flavor));
  }

  /** The text of an object that the JDK keeps for itself is no reason to become irrevocable. */
  private static MethodHandle target(Member method, Flavor flavor) {
    boolean isPlain =
        method.name().equals("toString")
            && ClassKinds.isJdk(method.owner())
            && Boundary.of(method) == Treatment.OPAQUE;
    return Targets.of(method, isPlain, flavor);
  }
}
