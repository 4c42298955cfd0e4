package dev.tacit.conformance.explicit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Failure;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.LongRef;
import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.explicit.TxObject;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What differs with and without the agent, and what must not. */
class AgentTest extends Scenario {
  private static final boolean HAS_AGENT =
      ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
          .anyMatch(argument -> argument.startsWith("-javaagent:"));

  private final LongRef count = new LongRef(0);
  private final Box box = new Box();

  @SuppressWarnings("serial") // The default serialVersionUID is under test.
  static class Account implements Serializable {
    long balance;

    @Atomic
    synchronized void deposit(long amount) {
      balance += amount;
    }
  }

  @Test
  void withoutItStmAtomicNamesTheFlagAndRunsNothing() {
    assumeFalse(HAS_AGENT);
    assertRefused(() -> Stm.atomic(() -> box.value++), "-javaagent:");
    assertRefused(() -> Stm.atomic(() -> probe.note("ran")), "-javaagent:");
    assertRefused(() -> Stm.orElse(() -> box.value++, () -> box.value++), "-javaagent:");
    assertRefused(() -> Transaction.run(tx -> Stm.atomic(() -> box.value++)), "-javaagent:");
    assertRefused(Stm::requireAgent, "-javaagent:");
    assertThat(box.value).isZero();
    assertThat(probe.notes()).isEmpty();
  }

  @Test
  void withItReferencesAndPlainFieldsShareOneTransaction() {
    assumeTrue(HAS_AGENT);
    TxObject<int[]> object = new TxObject<>(new int[1], int[]::clone);
    Stm.Action<RuntimeException> both =
        () -> {
          box.value++;
          count.set(count.get() + 1);
          Transaction.run(tx -> tx.openWrite(object)[0]++);
        };
    undone(both);
    Stm.atomic(both);
    assertFails(() -> Transaction.run(tx -> addAndFail()));
    long opened = Transaction.call(tx -> tx.openRead(object)[0]);
    assertThat(List.of(box.value, count.get(), opened)).containsOnly(1L);
  }

  private void addAndFail() {
    box.add(1);
    Failure.raise();
  }

  /** This runs with and without the agent, so the same constants must hold in both. */
  @Test
  void aClassKeepsItsMembersAndSerializedForm() throws IOException {
    Account account = new Account();
    account.deposit(5);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(account);
    }
    assertThat(Account.class.getDeclaredFields()).extracting("name").containsExactly("balance");
    assertThat(Account.class.getInterfaces()).containsExactly(Serializable.class);
    assertThat(ObjectStreamClass.lookup(Account.class).getSerialVersionUID())
        .isEqualTo(333044757220467861L);
    assertThat(Arrays.hashCode(bytes.toByteArray())).isEqualTo(-95618421);
  }
}
