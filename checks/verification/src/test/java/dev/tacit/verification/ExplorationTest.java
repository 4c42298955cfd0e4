package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.verification.history.Client;
import dev.tacit.verification.history.ExplicitWords;
import dev.tacit.verification.history.Op;
import dev.tacit.verification.stage.Explorer;
import dev.tacit.verification.stage.Stage;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs random transactions, waiters and hand-offs under seeded schedules. */
class ExplorationTest {
  private static final int WORDS = 3;

  /** Adds the setups in which turns change often: solo, priority, and alone for size. */
  static Stream<String> everyKindOfTurn() {
    return Stream.concat(
        Setups.all().stream(),
        Stream.of(
            "engine=wstm,adaptive=true",
            "engine=dstm,adaptive=true",
            "engine=wstm,maxattempts=1",
            "engine=dstm,maxattempts=1",
            "engine=wstm,budget=1",
            "engine=dstm,budget=1"));
  }

  @ParameterizedTest
  @MethodSource(Setups.NONBLOCKING)
  void revocableTransactionsAreOpaqueAndObstructionFree(String setup) {
    assertThat(new Explorer(setup).forbidWaits().explore(400, randomTransactions(0)))
        .contains(Step.ABORT_ENEMY, Step.STEAL, Step.UNLINK, Step.REGISTER);
  }

  /** Here nearly every step belongs to a commit, so stalls pile up on one word. */
  @ParameterizedTest
  @MethodSource(Setups.NONBLOCKING)
  void thievesAndHelpersLoseNoValue(String setup) {
    Explorer.Scenario scenario = transactions(ExplorationTest::shortUpdate);
    assertThat(new Explorer(setup).forbidWaits().explore(700, scenario)).contains(Step.UNLINK);
  }

  /** Only a long read log moves the version clock, after which reads may skip validation. */
  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void longReadersSeeOneSnapshot(String setup) {
    Explorer.Scenario scenario =
        transactions(
            random -> random.nextBoolean() ? Op.longRead(random, WORDS) : shortUpdate(random));
    assertThat(new Explorer(setup).explore(100, scenario)).contains(Step.VALIDATE);
  }

  @ParameterizedTest
  @MethodSource("everyKindOfTurn")
  void transactionsAreOpaqueBesideIrrevocableOnes(String setup) {
    assertThat(new Explorer(setup).explore(250, randomTransactions(8)))
        .contains(Step.CHANGE_TURN, Step.AWAIT_TURN, Step.AWAIT_STORES, Step.REGISTER);
  }

  @ParameterizedTest
  @MethodSource("everyKindOfTurn")
  void noWakeUpIsLost(String setup) {
    assertThat(new Explorer(setup).explore(80, ExplorationTest::ring)).contains(Step.SLEEP);
  }

  @ParameterizedTest
  @MethodSource("everyKindOfTurn")
  void noStoreLandsAfterAHandOff(String setup) {
    assertThat(new Explorer(setup).explore(150, ExplorationTest::handOff)).contains(Step.STORE);
  }

  private static List<Op> shortUpdate(Random random) {
    return switch (random.nextInt(4)) {
      case 0 -> List.of(Op.write(0, random.nextInt(Op.VALUES)));
      case 1 -> List.of(Op.add(1, 1), Op.add(0, 1));
      default -> List.of(Op.add(0, random.nextBoolean() ? 1 : -1));
    };
  }

  private static Explorer.Scenario randomTransactions(int irrevocableRarity) {
    return transactions(random -> Op.randomBody(random, WORDS, irrevocableRarity));
  }

  /** Each thread runs several transactions, so slots and descriptors are used again. */
  private static Explorer.Scenario transactions(Function<Random, List<Op>> generator) {
    return (stage, random) -> {
      int stride = random.nextInt(4) == 0 ? 1 : ExplicitWords.APART;
      ExplicitWords words = new ExplicitWords(WORDS, stride);
      for (int thread = 2 + random.nextInt(3); thread > 0; thread--) {
        Client client = words.client();
        List<List<Op>> bodies =
            Stream.generate(() -> generator.apply(random)).limit(1 + random.nextInt(3)).toList();
        stage.actor("thread " + thread, () -> bodies.forEach(client::run));
      }
      return words::check;
    };
  }

  /** A token goes round twice. Each thread waits for it, and for a word that never changes. */
  private static Runnable ring(Stage stage, Random random) {
    int threads = 2 + random.nextInt(2);
    long[] words = new long[3];
    for (int thread = 0; thread < threads; thread++) {
      int seat = thread;
      boolean irrevocable = random.nextInt(4) == 0;
      stage.actor(
          "thread " + seat,
          () -> {
            passOn(words, seat, irrevocable);
            passOn(words, seat + threads, false);
          });
    }
    return () -> assertThat(words).containsExactly(2 * threads, 0, 2 * threads);
  }

  private static void passOn(long[] words, long token, boolean irrevocable) {
    Transaction.run(
        tx -> {
          tx.write(words, 2, token + 1);
          long seen = Stm.orElse(() -> await(tx, words, 0, token), () -> await(tx, words, 1, -1));
          if (irrevocable) {
            Stm.irrevocable();
          }
          tx.write(words, 0, seen + 1);
        });
  }

  private static long await(Transaction tx, long[] words, int index, long value) {
    if (tx.read(words, index) != value) {
      Stm.retry();
    }
    return value;
  }

  /** Whoever first learns that the count is private reads it plainly, and overwrites it. */
  private static Runnable handOff(Stage stage, Random random) {
    Box box = new Box();
    List<Boolean> increments = new ArrayList<>();
    List<Long> handed = new ArrayList<>();
    long plainValue = random.nextInt(3);
    Runnable use =
        () -> {
          if (stage.isNonblocking()) {
            Stm.quiesce();
          }
          if (handed.isEmpty()) {
            handed.add(box.plainCount());
            box.setPlainCount(plainValue);
          }
        };
    for (int thread = 1 + random.nextInt(2); thread > 0; thread--) {
      stage.actor(
          "writer " + thread,
          () -> {
            increments.add(box.increment());
            box.writeBeside(increments.size());
            increments.add(box.increment());
          });
    }
    stage.actor(
        "taker",
        () -> {
          box.take();
          use.run();
        });
    stage.actor(
        "proxy",
        () -> {
          if (box.isTaken()) {
            use.run();
          }
        });
    return () -> {
      assertThat(handed).containsExactly(increments.stream().filter(done -> done).count());
      assertThat(box.plainCount()).as("the plain write").isEqualTo(plainValue);
    };
  }
}
