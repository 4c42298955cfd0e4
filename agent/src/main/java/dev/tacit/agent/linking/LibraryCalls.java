package dev.tacit.agent.linking;

import dev.tacit.agent.boundary.Boundary;
import dev.tacit.agent.boundary.LibraryTable;
import dev.tacit.agent.boundary.Treatment;
import dev.tacit.agent.codegen.GeneratedClass;
import dev.tacit.agent.jvm.ClassKinds;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Outside;
import dev.tacit.agent.logging.Reports;
import dev.tacit.agent.twins.Flavor;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Modifier;
import java.util.Objects;

/** Makes the targets of the calls to loggers and meters. */
final class LibraryCalls {
  private LibraryCalls() {}

  static MethodHandle of(Member method, Flavor flavor) {
    LibraryTable.Rule rule = Objects.requireNonNull(LibraryTable.find(method));
    if (rule.use() == LibraryTable.Use.NAMES) {
      return forCaller(method, flavor);
    }
    return Reports.target(
        method, rule, () -> Targets.twinOrOpaque(method, flavor), called -> target(called, flavor));
  }

  /** The text of an object that the JDK keeps for itself is no reason to become irrevocable. */
  private static MethodHandle target(Member method, Flavor flavor) {
    boolean isPlain =
        method.name().equals("toString")
            && ClassKinds.isJdk(method.owner())
            && Boundary.of(method) == Treatment.OPAQUE;
    return Targets.of(method, isPlain, flavor);
  }

  /** Calls the overload that takes a class. */
  private static MethodHandle forCaller(Member method, Flavor flavor) {
    String descriptor = "(Ljava/lang/Class;)" + method.result().getDescriptor();
    Member overload =
        new Member(method.owner(), method.name(), descriptor, Modifier.PUBLIC | Modifier.STATIC);
    return MethodHandles.foldArguments(
        Targets.of(overload, false, flavor),
        Jvm.function(LibraryCalls.class, "caller", Object.class));
  }

  @SuppressWarnings("UnusedMethod") // called through a handle
  private static Object caller() {
    Outside.reserveStack();
    return GeneratedClass.originalOf(
        StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE).getCallerClass());
  }
}
