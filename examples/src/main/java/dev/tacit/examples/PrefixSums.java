package dev.tacit.examples;

import dev.tacit.structures.TxPhaser;
import dev.tacit.structures.TxPhaser.Mode;
import dev.tacit.structures.TxPhaser.Party;
import java.util.Arrays;
import java.util.concurrent.ExecutionException;

/** Running totals in lockstep, with a thread for each element and a phaser as the barrier. */
public final class PrefixSums {
  private PrefixSums() {}

  private static void sum(int[] values, int index, Party party) throws InterruptedException {
    try (party) { // Leaves when its element is final, and the others go on without it.
      for (int distance = 1; distance <= index; distance *= 2) {
        int addend = values[index - distance];
        party.next(); // All have read.
        values[index] += addend;
        party.next(); // All have written.
      }
    }
  }

  /** Prints the running totals of 1 to 10. */
  public static void main(String[] args) throws InterruptedException, ExecutionException {
    int[] values = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
    Party[] parties = new Party[values.length];
    try (Party founder = new TxPhaser().founder()) {
      Arrays.setAll(parties, index -> founder.register(Mode.SIGNAL_WAIT));
    }
    Workers.run(values.length, index -> sum(values, index, parties[index]));
    System.out.println(Arrays.toString(values));
  }
}
