package dev.tacit.deployments.bank;

import dev.tacit.stm.Atomic;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The application that is deployed in every way. Of Tacit it names only the annotation. Its keys,
 * lambdas and exceptions pass through the JDK's code, and its state is private.
 */
public final class Bank implements Supplier<String> {
  /** What {@link #get} returns if the methods are atomic. */
  public static final String CORRECT = "total 400, 1000 transfers, 2 accounts";

  private final Map<Owner, Account> accounts = new HashMap<>();
  private final List<String> journal = new ArrayList<>();

  private record Owner(String name) {}

  private static final class Account {
    private long balance = 200;
  }

  private static final class Overdrawn extends Exception {
    private static final long serialVersionUID = 1;
  }

  /** Makes transfers from two threads, half of which fail after their writes, and sums up. */
  @Override
  public String get() {
    Stream.of("ann", "bob")
        .map(
            name -> CompletableFuture.runAsync(() -> trade(name), task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);
    return summary();
  }

  private void trade(String name) {
    String other = name.equals("ann") ? "bob" : "ann";
    for (int i = 0; i < 250; i++) {
      tryTransfer(name, other, 1);
      tryTransfer(name, "stranger", 1_000_000);
      tryTransfer(other, name, 1);
    }
  }

  private void tryTransfer(String from, String to, long amount) {
    try {
      transfer(new Owner(from), new Owner(to), amount);
    } catch (Overdrawn expected) {
      // The summary shows whether it was undone.
    }
  }

  @Atomic
  private void transfer(Owner from, Owner to, long amount) throws Overdrawn {
    journal.add(from.name() + " pays " + to.name());
    accounts.computeIfAbsent(to, owner -> new Account()).balance += amount;
    Account source = accounts.computeIfAbsent(from, owner -> new Account());
    if (source.balance < amount) {
      throw new Overdrawn();
    }
    source.balance -= amount;
  }

  @Atomic
  private String summary() {
    long total = accounts.values().stream().mapToLong(account -> account.balance).sum();
    return "total "
        + total
        + ", "
        + journal.size()
        + " transfers, "
        + accounts.size()
        + " accounts";
  }
}
