package dev.tacit.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.bench.catalog.Catalog;
import dev.tacit.bench.catalog.Jobs;
import dev.tacit.bench.catalog.Workloads;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every version of every benchmark must do. Subclasses say which can run in their JVM. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class Versions {
  private static final int THREADS = 4;
  private static final int OPERATIONS = 400;

  /** Those that take long to build, or need a JVM of their own. {@link CommandIT} runs some. */
  private static final String LEFT_OUT =
      "bigtree|words-10{5,}|steal-.*|start-up|first-call|pool-(16|100)";

  /** How much of a full run to do. Those with long transactions do little. */
  private static int percent(String name) {
    return switch (name) {
      case "shape-matrix", "shape-scratch", "lee" -> 1;
      case "matrix", "bayes" -> 2;
      case "route" -> 5;
      default -> name.startsWith("shape-") ? 15 : Jobs.ALL.names().contains(name) ? 5 : 100;
    };
  }

  abstract boolean runsHere(Sync sync);

  Stream<Object[]> workloads() {
    return versions(Workloads.ALL);
  }

  Stream<Object[]> jobs() {
    return versions(Jobs.ALL);
  }

  private Stream<Object[]> versions(Catalog<?> catalog) {
    return catalog.names().stream()
        .filter(name -> !name.matches(LEFT_OUT))
        .flatMap(
            name ->
                catalog.versionsOf(name).stream()
                    .filter(this::runsHere)
                    .map(sync -> new Object[] {name, sync}));
  }

  @ParameterizedTest
  @MethodSource("workloads")
  void aWorkloadKeepsItsInvariantsAndNoticesALostUpdate(String name, Sync sync) {
    Workload workload = Workloads.create(name, sync);
    LongAdder tallied = new LongAdder();
    int share = OPERATIONS / THREADS * percent(name) / 100;
    Crowd.run(
        sync == Sync.NONE ? 1 : THREADS,
        thread -> {
          Tally tally = new Tally();
          for (int i = 0; i < share; i++) {
            workload.apply(Dice.roll(Dice.firstSerial(thread) + i), tally);
          }
          tallied.add(tally.sum());
        });

    workload.check(tallied.sum());
    assertThatThrownBy(() -> workload.check(tallied.sum() + 1))
        .hasMessageStartingWith("Broken invariant");
  }

  Stream<Object[]> workloadsWithPeers() {
    return workloads()
        .filter(version -> Workloads.ALL.versionsOf((String) version[0]).contains(Sync.SCALASTM));
  }

  @ParameterizedTest
  @MethodSource("workloadsWithPeers")
  void aWorkloadAnswersAsItsOtherVersionsDo(String name, Sync sync) {
    Sync other = sync == Sync.SCALASTM ? Workloads.ALL.versionsOf(name).get(0) : Sync.SCALASTM;

    assertThat(trace(name, sync)).isEqualTo(trace(name, other));
  }

  private static List<Object> trace(String name, Sync sync) {
    Workload workload = Workloads.create(name, sync);
    Tally tally = new Tally();
    List<Object> trace = new ArrayList<>();
    for (int i = 0; i < OPERATIONS; i++) {
      trace.add(workload.apply(Dice.roll(-i), tally));
      trace.add(tally.sum());
    }
    workload.check(tally.sum());
    return trace;
  }

  @ParameterizedTest
  @MethodSource("jobs")
  void aJobPassesItsCheckOnlyOnceItIsDone(String name, Sync sync) {
    int threads = sync == Sync.NONE ? 1 : THREADS;
    Job job = Jobs.create(name, new Jobs.Order(new Contender(sync, ""), threads, percent(name)));
    assertThatThrownBy(job::check).hasMessageStartingWith("Broken invariant");

    Crowd.run(threads, job::work);

    job.check();
  }
}
