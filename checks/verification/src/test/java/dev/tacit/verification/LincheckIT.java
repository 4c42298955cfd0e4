package dev.tacit.verification;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Has Lincheck switch threads at every shared access, and not only at steps, and check the results
 * against a sequential model. In a scenario, bars separate threads and spaces their transactions.
 *
 * <p>Only the nonblocking mode runs here. Lincheck does not switch away from a thread in one of the
 * runtime's waits, and times out; {@link ExplorationTest} covers those.
 */
class LincheckIT {
  private static final String RUNTIME = "dev.tacit.stm.";
  private static final int INVOCATIONS = Effort.rounds(60);

  /** At its default of 10, Lincheck takes a walk over a HashMap's empty bins for a spin lock. */
  private static final int SPIN_ITERATIONS = 40;

  /** These touch only what one thread owns, so a switch in them shows nothing. */
  private static final String[] UNSHARED =
      Stream.of(
              "internal.logs.KeyLog",
              "internal.logs.UndoLog",
              "internal.logs.UndoPage",
              "internal.txn.Upkeep",
              "internal.waiting.Topics",
              "internal.logs.FreshObjects",
              "internal.diagnostics.CommitCount",
              "internal.diagnostics.Tally",
              "internal.txn.Threads",
              "internal.platform.CurrentThread",
              "internal.platform.StackReserve",
              "toolkit.Step")
          .map(name -> RUNTIME + name)
          .toArray(String[]::new);

  /** The methods of the write log that reach the heap. */
  private static final Set<String> STORING =
      Set.of("store", "writeBack", "publish", "exchangeWithHeap", "remember");

  static Stream<String> setups() {
    return Effort.isLong()
        ? Setups.nonblocking().stream()
            .flatMap(setup -> Stream.of(setup + ",orecs=1", setup + ",orecs=2"))
        : Setups.safe().stream().map(setup -> setup + ",nonblocking=true,orecs=2");
  }

  @ParameterizedTest
  @MethodSource("setups")
  void transactionsAreLinearizableAndObstructionFree(String setup) {
    List<String> scenarios = new ArrayList<>(List.of("flipBoth | flipBoth look"));
    if (Effort.isLong()) {
      scenarios.addAll(
          List.of(
              "deriveX | deriveY",
              "flipBoth flipBoth | clear undoNested",
              "flipBoth | flipBoth | look",
              "look | deriveY | flipX"));
    }
    check(setup, scenarios);
  }

  private static void check(String setup, List<String> scenarios) {
    TwoWords.options = setup;
    ModelCheckingOptions options =
        new ModelCheckingOptions()
            .iterations(0)
            .invocationsPerIteration(INVOCATIONS)
            .loopIterationsBeforeThreadSwitch(SPIN_ITERATIONS)
            .minimizeFailedScenario(false)
            .checkObstructionFreedom(true)
            .sequentialSpecification(TwoWords.Model.class)
            .addGuarantee(forClasses(UNSHARED).allMethods().ignore())
            .addGuarantee(
                forClasses(RUNTIME + "internal.logs.RedoLog")
                    .methods(name -> !STORING.contains(name))
                    .ignore());
    scenarios.forEach(scenario -> options.addCustomScenario(parse(scenario)));
    options.check(TwoWords.class);
  }

  private static ExecutionScenario parse(String scenario) {
    List<List<Actor>> threads =
        Arrays.stream(scenario.split(" \\| ")).map(LincheckIT::actors).toList();
    return new ExecutionScenario(List.of(), threads, actors("look plainLook"), null);
  }

  private static List<Actor> actors(String names) {
    List<Actor> actors = new ArrayList<>();
    for (String name : names.split(" ", -1)) {
      try {
        actors.add(new Actor(TwoWords.class.getMethod(name), List.of()));
      } catch (NoSuchMethodException e) {
        throw new IllegalArgumentException("There is no operation " + name, e);
      }
    }
    return actors;
  }
}
