package dev.tacit.agent.linking;

import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.twins.Flavor;
import java.lang.invoke.MethodHandle;

/** Makes the targets of the calls that lead into a library. */
final class LibraryCalls {
  private LibraryCalls() {}

  static MethodHandle of(Member method, Flavor flavor) {
    return Targets.twinOrOpaque(method, flavor);
  }
}
