package dev.tacit.deployments.tools;

import dev.tacit.stm.Atomic;
import java.util.HashMap;
import java.util.Map;

/** Prints the frames of an exception from a callback that the JDK runs in a transaction. */
public final class Traced {
  private final Map<String, Integer> stock = new HashMap<>();

  public static void main(String[] args) {
    try {
      new Traced().order("tea");
    } catch (IllegalArgumentException e) {
      for (StackTraceElement frame : e.getStackTrace()) {
        System.out.printf(
            "%s(%s:%d)%n", frame.getMethodName(), frame.getFileName(), frame.getLineNumber());
      }
    }
  }

  @Atomic
  private void order(String item) {
    stock.remove(item);
    stock.computeIfAbsent(item, name -> check(name.trim())); // line: called
  }

  private static int check(String item) {
    throw new IllegalArgumentException(item); // line: thrown
  }
}
