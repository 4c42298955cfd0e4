package dev.tacit.conformance.programs;

import dev.tacit.conformance.kit.Box;
import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;

/** Exits from a transaction, in the manner that its argument names. A hook then runs others. */
public final class ExitInTransaction {
  private static final Box BALANCE = new Box();

  private ExitInTransaction() {}

  public static void main(String[] args) {
    BALANCE.set(100);
    Runtime.getRuntime().addShutdownHook(new Thread(ExitInTransaction::report));
    Stm.atomic(
        () -> {
          BALANCE.value = -1;
          if (args[0].equals("outside")) {
            exitOutside();
          }
          System.exit(3);
        });
  }

  @NonTransactional
  private static void exitOutside() {
    Runtime.getRuntime().exit(3);
  }

  private static void report() {
    BALANCE.add(1);
    Stm.atomic(
        () -> {
          Stm.irrevocable();
          System.out.println("balance " + BALANCE.value);
        });
  }
}
