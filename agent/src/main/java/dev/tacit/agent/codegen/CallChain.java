package dev.tacit.agent.codegen;

import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.objectweb.asm.Type;

/**
 * The descriptors of the calls that first led to a generated method, outermost first.
 *
 * <p>All call sites of one descriptor go through one method of the JDK. Since JDK-8358751, C2 takes
 * that for recursion when it is nested three deep, and stops inlining there. An iterator that wraps
 * another is deep enough. So a call whose descriptor is in the chain twice gets another, by padding
 * with {@code int} arguments that are dropped again. Until C2 has compiled it, such a call takes
 * more stack.
 */
record CallChain(List<String> descriptors) {
  private static final boolean LIMITS_NESTING = Runtime.version().feature() > 17;
  private static final int MOST_NESTED = 2;

  /** C2 inlines no deeper than this in any case. */
  private static final int DEPTH = 15;

  /** Far enough below the JVM's limit to leave room for any padding. */
  private static final int MOST_PADDED_ARGUMENTS = 32;

  /** A method is generated just after the call to it is linked. A race costs only speed. */
  private static CallChain latest = new CallChain(List.of());

  /** Returns the chain of a method that is compiled apart from its callers. */
  static CallChain startingAt(String descriptor) {
    return new CallChain(List.of(descriptor));
  }

  /** Returns the chain of a method that is being generated. */
  static CallChain leadingTo(String descriptor) {
    List<String> outer = latest.descriptors;
    List<String> all =
        new ArrayList<>(outer.subList(Math.max(0, outer.size() - DEPTH), outer.size()));
    all.add(descriptor);
    return new CallChain(all);
  }

  /** Notes that one of the method's calls is being linked. */
  void resume() {
    latest = this;
  }

  /** Returns the number of arguments that the method should add to a call. */
  int padding(String descriptor) {
    return LIMITS_NESTING && Type.getArgumentCount(descriptor) <= MOST_PADDED_ARGUMENTS
        ? Collections.frequency(descriptors, descriptor) / MOST_NESTED
        : 0;
  }

  /** Returns the link of a padded call. */
  static GeneratedClass.Link padded(GeneratedClass.Link link, int padding) {
    return type -> {
      int end = type.parameterCount();
      int start = end - padding;
      CallSite site = link.link(type.dropParameterTypes(start, end));
      return new ConstantCallSite(
          MethodHandles.dropArguments(
              site.dynamicInvoker(), start, type.parameterList().subList(start, end)));
    };
  }
}
