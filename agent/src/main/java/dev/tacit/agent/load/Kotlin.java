package dev.tacit.agent.load;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodNode;

/** Knows the Kotlin functions whose body does not run as one call of their method. */
final class Kotlin {
  static final String METADATA = "Lkotlin/Metadata;";
  static final String ABOUT_INTERFACES =
      "; for a body in a Kotlin interface, compile with -jvm-default=enable";

  private static final String SUSPENDS = "Lkotlin/coroutines/Continuation;)Ljava/lang/Object;";
  private static final String SUSPENDING_LAMBDA =
      "invokeSuspend(Ljava/lang/Object;)Ljava/lang/Object;";
  private static final String INLINE_MARK = "$i$f$";

  private Kotlin() {}

  static @Nullable String faultOf(Outline.Method method) {
    if (method.descriptor.endsWith(SUSPENDS)
        || SUSPENDING_LAMBDA.equals(method.name + method.descriptor)) {
      return "is a suspend function, which would commit half its work when it suspends, so move"
          + " @Atomic to a plain function that it calls";
    }
    if (isInline(method.code())) {
      return "is an inline function, whose copies in its callers would be no transactions, so"
          + " remove inline";
    }
    return null;
  }

  /**
   * For debuggers, the compiler spans each inline function's code with a local that bears its name.
   * The copy of a namesake has that local too, but it ends before the caller's return.
   */
  private static boolean isInline(MethodNode code) {
    for (LocalVariableNode local : code.localVariables) {
      if (local.name.equals(INLINE_MARK + code.name) && local.end.getNext() == null) {
        return true;
      }
    }
    return false;
  }
}
