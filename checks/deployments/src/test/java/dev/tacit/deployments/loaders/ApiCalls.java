package dev.tacit.deployments.loaders;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.Ref;
import dev.tacit.stm.explicit.Transaction;
import java.util.StringJoiner;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;

/**
 * Calls the API from inside and outside an {@code @Atomic} method, and tells how each call ends.
 */
public final class ApiCalls implements Supplier<String> {
  private final StringJoiner outcomes = new StringJoiner("\n");
  private int writes;

  @Override
  public String get() {
    attempt("requireAgent", Stm::requireAgent);
    attempt("stats", Stm::stats);
    attempt("atomic", () -> Stm.atomic(this::writeAndThrow));
    attempt("explicit", () -> Transaction.run(tx -> {}));
    attempt("nested atomic", () -> inside(() -> Stm.atomic(this::writeAndThrow)));
    attempt("nested explicit", () -> inside(() -> Transaction.run(tx -> {})));
    attempt("inTransaction", () -> inside(Stm::inTransaction));
    attempt("retry", () -> inside(Stm::retry));
    attempt("orElse", () -> inside(() -> Stm.orElse(() -> 1, () -> 2)));
    attempt("afterCommit", () -> inside(() -> Stm.afterCommit(() -> {})));
    attempt("irrevocable", () -> inside(Stm::irrevocable));
    attempt("Ref.set", () -> inside(() -> new Ref<>(1).set(2)));
    return outcomes.toString();
  }

  private void writeAndThrow() {
    writes++;
    throw new CancellationException();
  }

  @Atomic
  private static void inside(Runnable call) {
    call.run();
  }

  private void attempt(String name, Runnable call) {
    try {
      call.run();
      outcomes.add(name + ": returned");
    } catch (CancellationException e) {
      outcomes.add(name + (writes == 0 ? ": rolled back" : ": kept its write"));
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      outcomes.add(name + ": " + e);
    }
  }
}
