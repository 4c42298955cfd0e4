package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.Stm;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.verification.history.Client;
import dev.tacit.verification.history.Op;
import dev.tacit.verification.history.TwinWords;
import dev.tacit.verification.stage.Explorer;
import dev.tacit.verification.stage.Stage;
import dev.tacit.verification.stage.Twin;
import java.util.*;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs generated code's transactions under seeded schedules. Each test names the moves between ways
 * of running that it is there for, and fails if its schedules did not make them.
 */
class WaysExplorationTest {
  private static final int WORDS = 4;
  private static final String TURNS = ",adaptive=true";

  private final Set<String> moves = new TreeSet<>();

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void readersAndWritersAreOpaque(String setup) {
    Explorer.Scenario scenario = transactions(random -> Op.randomBody(random, WORDS, 0), 0);

    assertThat(new Explorer(setup + TURNS).explore(400, scenario))
        .contains(Step.SIT, Step.CHANGE_TURN, Step.AWAIT_TURN, Step.REGISTER);
    assertThat(moves)
        .contains("IDLE>READING", "IDLE>ALONE", "IDLE>BUFFERED", "IDLE>LOGGED", "READING>ALONE")
        .contains("READING>IDLE", "ALONE>IDLE", "BUFFERED>IDLE", "LOGGED>IDLE");
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void attemptsThatStepOutAreOpaque(String setup) {
    Explorer.Scenario scenario = transactions(random -> Op.randomBody(random, WORDS, 12), 2);

    assertThat(new Explorer(setup + TURNS).explore(500, scenario)).contains(Step.AWAIT_STORES);
    assertThat(moves)
        .contains("READING>AWAY", "ALONE>AWAY", "AWAY>ALONE", "AWAY>EVICTED", "EVICTED>IDLE")
        .contains("IDLE>EXCLUSIVE");
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void attemptsThatOutgrowTheirLogsOrBecomeIrrevocableAreOpaque(String setup) {
    Explorer.Scenario scenario = transactions(random -> Op.randomBody(random, WORDS, 3), 6);

    new Explorer(setup + TURNS + ",budget=1,maxattempts=2").explore(400, scenario);
    assertThat(moves)
        .contains("LOGGED>EXCLUSIVE", "BUFFERED>EXCLUSIVE", "EXCLUSIVE>IDLE", "FINAL>IDLE")
        .contains(
            "LOGGED>FINAL", "BUFFERED>FINAL", "READING>FINAL", "ALONE>FINAL", "EXCLUSIVE>FINAL");
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void calmsAreOpaque(String setup) {
    assertThat(new Explorer(setup).explore(400, transactions(WaysExplorationTest::mostlyReads, 0)))
        .contains(Step.PROPOSE_CALM);
    assertThat(moves).contains("IDLE>CALM", "CALM>IDLE", "CALM>LOGGED", "CALM>FINAL");
  }

  /** No commit through the engine ends these calms first. */
  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void calmsAreOpaqueBesideIrrevocableWriters(String setup) {
    Function<Random, List<Op>> bodies =
        random ->
            random.nextInt(3) == 0 ? Op.randomBody(random, WORDS, 1) : Op.longRead(random, WORDS);
    new Explorer(setup).explore(150, transactions(bodies, 0));
    assertThat(moves).contains("IDLE>CALM", "CALM>FINAL");
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void calmsAreOpaqueWhileTurnsChange(String setup) {
    new Explorer(setup + TURNS).explore(300, transactions(WaysExplorationTest::mostlyReads, 16));
    assertThat(moves).contains("IDLE>CALM", "IDLE>READING", "IDLE>ALONE");
  }

  @ParameterizedTest
  @MethodSource(Setups.NONBLOCKING)
  void shortcutsAreOpaqueAndObstructionFree(String setup) {
    Explorer.Scenario scenario =
        transactions(
            random ->
                random.nextInt(4) == 0
                    ? Op.longRead(random, WORDS)
                    : Op.randomBody(random, WORDS, 0),
            0);

    assertThat(new Explorer(setup).forbidWaits().explore(150, scenario)).contains(Step.STEAL);
    assertThat(moves).containsExactlyInAnyOrder("IDLE>LOGGED", "LOGGED>IDLE");
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void noWakeUpIsLost(String setup) {
    assertThat(new Explorer(setup + TURNS).explore(200, this::ring)).contains(Step.SLEEP);
    assertThat(moves).contains("IDLE>READING", "READING>ALONE", "IDLE>LOGGED");
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void snapshotsAreOpaqueBesideEveryWay(String setup) {
    Explorer.Scenario scenario = transactions(random -> someSnapshots(random, 5), 4);
    assertThat(new Explorer(setup + TURNS + ",budget=2").explore(600, scenario))
        .contains(Step.KEEP);
    assertThat(moves)
        .contains("IDLE>SNAPSHOT", "READING>ALONE", "AWAY>ALONE", "AWAY>EVICTED", "BUFFERED>IDLE")
        .contains("LOGGED>IDLE", "LOGGED>FINAL", "ALONE>FINAL");
  }

  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void snapshotsAreOpaqueBesideTheEngine(String setup) {
    assertThat(
            new Explorer(setup).explore(150, transactions(random -> someSnapshots(random, 0), 0)))
        .contains(Step.KEEP);
  }

  private static List<Op> someSnapshots(Random random, int rarity) {
    return random.nextInt(3) == 0
        ? Op.snapshot(random, WORDS)
        : Op.randomBody(random, WORDS, rarity);
  }

  private static List<Op> mostlyReads(Random random) {
    return random.nextBoolean() ? Op.longRead(random, WORDS) : Op.randomBody(random, WORDS, 6);
  }

  /** One access in {@code detourRarity} is followed by a detour; none is if that is zero. */
  private Explorer.Scenario transactions(Function<Random, List<Op>> generator, int detourRarity) {
    return (stage, random) -> {
      TwinWords words = new TwinWords(WORDS);
      TwinWords outside = new TwinWords(2);
      List<Twin> twins = new ArrayList<>();
      for (int thread = 2 + random.nextInt(3); thread > 0; thread--) {
        Twin twin = random.nextInt(5) == 0 ? Twin.explicitOn(stage) : Twin.on(stage);
        Twin child = Twin.on(stage);
        Collections.addAll(twins, twin, child);
        Client inner = outside.client(child, () -> {});
        Random own = new Random(random.nextLong());
        Client client =
            words.client(
                twin,
                () -> {
                  if (detourRarity > 0 && own.nextInt(detourRarity) == 0) {
                    makeDetour(twin, inner, own);
                  }
                });
        List<List<Op>> bodies =
            Stream.generate(() -> generator.apply(random)).limit(1 + random.nextInt(4)).toList();
        start(stage, random, "thread " + thread, () -> bodies.forEach(client::run));
      }
      return () -> {
        words.check();
        outside.check();
        twins.forEach(this::noteMoves);
      };
    };
  }

  private static void makeDetour(Twin twin, Client child, Random random) {
    switch (random.nextInt(8)) {
      case 0, 1, 2, 3 -> twin.enterMonitor(Stage::pause);
      case 4, 5 -> twin.callOutside(Stage::pause);
      case 6 -> twin.callOutside(() -> child.run(List.of(Op.add(0, 1), Op.derive(1, 0))));
      default -> twin.poll();
    }
  }

  /** A token goes round twice, as an ordinary word or a volatile one. */
  private Runnable ring(Stage stage, Random random) {
    int threads = 2 + random.nextInt(2);
    boolean isVolatile = random.nextBoolean();
    long[] token = new long[1];
    List<Twin> twins = Stream.generate(() -> Twin.on(stage)).limit(threads).toList();
    for (int thread = 0; thread < threads; thread++) {
      int seat = thread;
      start(
          stage,
          random,
          "thread " + seat,
          () -> {
            passOn(twins.get(seat), token, isVolatile, seat);
            passOn(twins.get(seat), token, isVolatile, seat + threads);
          });
    }
    return () -> {
      assertThat(token).containsExactly(2 * threads);
      twins.forEach(this::noteMoves);
    };
  }

  private static void passOn(Twin twin, long[] token, boolean isVolatile, long awaited) {
    twin.atomic(
        () -> {
          if ((isVolatile ? twin.loadVolatile(token, 0) : twin.load(token, 0)) != awaited) {
            Stm.retry();
          }
          if (isVolatile) {
            twin.storeVolatile(token, 0, awaited + 1);
          } else {
            twin.store(token, 0, awaited + 1);
          }
        });
  }

  private static void start(Stage stage, Random random, String name, Runnable script) {
    boolean reads = random.nextBoolean();
    stage.actor(
        name,
        () -> {
          if (reads) {
            Twin.expectToRead();
          }
          script.run();
        });
  }

  private void noteMoves(Twin twin) {
    List<String> ways = twin.ways();
    for (int i = 1; i < ways.size(); i++) {
      moves.add(ways.get(i - 1) + ">" + ways.get(i));
    }
  }
}
