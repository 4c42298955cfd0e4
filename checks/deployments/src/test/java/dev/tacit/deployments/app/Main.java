package dev.tacit.deployments.app;

import dev.tacit.deployments.bank.Bank;
import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.Ref;
import dev.tacit.stm.explicit.Transaction;
import java.util.ArrayList;
import java.util.List;

/** Runs the bank, then checks that the API which it sees belongs to the same runtime. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    Stm.requireAgent();
    System.out.println(new Bank().get());
    System.out.println(Stm.stats().commits() + " commits");

    List<String> words = new ArrayList<>();
    Ref<String> word = new Ref<>("");
    Stm.atomic(
        () -> {
          Transaction.run(tx -> tx.write(word, "hook"));
          words.add("lambda");
          Stm.afterCommit(() -> words.add(Transaction.call(tx -> tx.read(word))));
        });
    System.out.println(words);
  }
}
