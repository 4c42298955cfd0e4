package dev.tacit.agent;

import dev.tacit.agent.boundary.Boundary;
import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.linking.Targets;
import dev.tacit.agent.twins.Flavor;
import java.lang.reflect.Executable;
import java.util.Locale;
import java.util.Optional;

/** Lets Tacit's own tests ask what the agent makes of a method. It is not a supported API. */
public final class Inspection {

  private Inspection() {}

  /**
   * Generates, defines and links the twin of a method or constructor that is not abstract, whatever
   * the boundary says of it. Returns the reason if there can be none. The JVM verifies twins of the
   * boot loader's classes only under {@code -XX:+BytecodeVerificationLocal}.
   */
  public static Optional<String> refusal(Executable executable) {
    try {
      for (Flavor flavor : Flavor.values()) {
        Targets.twin(Member.of(executable), flavor);
      }
      return Optional.empty();
    } catch (Unsupported e) {
      return Optional.of(e.reason());
    }
  }

  /** Returns the word for the method in the boundary table, such as {@code twin}. */
  public static String treatment(Executable executable) {
    return Boundary.of(Member.of(executable)).name().toLowerCase(Locale.ROOT);
  }
}
