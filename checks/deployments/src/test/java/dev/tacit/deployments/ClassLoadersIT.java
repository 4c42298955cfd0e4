package dev.tacit.deployments;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.deployments.bank.Bank;
import dev.tacit.deployments.loaders.DroppedLoaders;
import dev.tacit.deployments.loaders.Host;
import dev.tacit.deployments.loaders.ParallelLoading;
import java.util.List;

/** Applications that a container or a plug-in host loads. */
class ClassLoadersIT {
  private static final String SECOND_COPY = "has its own copy of Tacit's API";

  @OnEachSetup
  void loaderThatSeesNoApiOrHasNoResourcesGetsTransactions(Setup setup) throws Exception {
    List<String> lines = setup.withAgent().classPath().run(Host.class).lines();

    assertThat(lines)
        .containsExactly(
            "null parent: " + Bank.CORRECT, "no resources: " + Bank.CORRECT, "2002 commits");
  }

  @OnEachSetup
  void ownCopyOfTheApiSharesTheRuntimeOrFailsClearly(Setup setup) throws Exception {
    List<String> lines = setup.withAgent().classPath().run(Host.class, Jars.API).lines();

    assertThat(lines).startsWith("child first: " + Bank.CORRECT).endsWith("1001 commits");
    assertThat(lines.subList(1, lines.size() - 1))
        .hasSize(12)
        .allMatch(call -> call.endsWith("atomic: rolled back") || call.contains(SECOND_COPY));
  }

  @OnEachSetup
  void droppedLoadersAreCollected(Setup setup) throws Exception {
    assertThat(setup.withAgent().classPath().run(DroppedLoaders.class).lines())
        .containsExactly(Bank.CORRECT, Bank.CORRECT, "0 of 2 loaders are left");
  }

  @OnEachSetup
  void classesThatReferToEachOtherLoadInParallel(Setup setup) throws Exception {
    assertThat(setup.withAgent().classPath().run(ParallelLoading.class).lines())
        .hasSize(ParallelLoading.ROUNDS)
        .containsOnly(
            "initialized by loading [], by running [Ping, Pong], Unused loaded: false, [4, 4]");
  }
}
