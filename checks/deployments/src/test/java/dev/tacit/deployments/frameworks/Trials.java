package dev.tacit.deployments.frameworks;

import dev.tacit.stm.Stm;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.Supplier;

/** Compares work in a transaction with the same work in plain code. */
final class Trials {
  private Trials() {}

  /**
   * Does the work on a new subject each time: plainly, in a transaction that is undone, and in one
   * that commits. Prints its name if they agree, by the subjects' text.
   */
  static <T> void compare(String name, Supplier<T> subjects, Function<T, Object> work) {
    T plain = subjects.get();
    String initial = plain.toString();
    String expected = work.apply(plain) + " " + plain;
    T subject = subjects.get();
    try {
      Stm.atomic(
          () -> {
            Object unused = work.apply(subject);
            throw new CancellationException();
          });
    } catch (CancellationException undone) {
      require(name + " after a rollback", initial, subject.toString());
    }
    require(name, expected, Stm.atomic(() -> work.apply(subject)) + " " + subject);
    System.out.println(name);
  }

  static void require(String what, Object expected, Object actual) {
    if (!expected.equals(actual)) {
      throw new AssertionError(what + ": expected " + expected + " but was " + actual);
    }
  }
}
