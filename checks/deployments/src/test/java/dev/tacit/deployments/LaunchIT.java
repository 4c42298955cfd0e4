package dev.tacit.deployments;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.deployments.app.Main;
import dev.tacit.deployments.bank.Bank;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** One application, started in each of the usual ways. */
class LaunchIT {
  private static final List<String> CORRECT =
      List.of(Bank.CORRECT, "1001 commits", "[lambda, hook]");
  private static final String MAIN_CLASS = "Main-Class: " + Main.class.getName();

  @TempDir Path work;

  @OnEachSetup
  void classPathWithTheApiJar(Setup setup) throws Exception {
    assertThat(setup.withAgent().classPath(Jars.API).run(Main.class).lines()).isEqualTo(CORRECT);
  }

  @OnEachSetup
  void classPathWithNothingOfTacitAndUnsafeDenied(Setup setup) throws Exception {
    Launch launch = setup.withAgent().classPath();
    if (setup.release() >= 23) {
      launch.flags("--sun-misc-unsafe-memory-access=deny");
    }
    assertThat(launch.run(Main.class).lines()).isEqualTo(CORRECT);
  }

  @OnEachSetup
  void runtimeWithOnlyTheModulesThatAnyAgentNeeds(Setup setup) throws Exception {
    Launch launch = setup.withAgent().flags("--limit-modules", "java.base,java.instrument");

    assertThat(launch.classPath().run(Main.class).lines()).isEqualTo(CORRECT);
  }

  @OnEachSetup
  void namedModulesThatOpenNothing(Setup setup) throws Exception {
    assertThat(runModules(setup, Jars.API, "dev.tacit.stm").lines()).isEqualTo(CORRECT);
  }

  @OnEachSetup
  void namedModulesThatRequireTheAgentJar(Setup setup) throws Exception {
    assertThat(runModules(setup, Jars.AGENT, "dev.tacit.agent").lines()).isEqualTo(CORRECT);
  }

  @OnEachSetup
  void sealedExecutableJarWithTheApiInside(Setup setup) throws Exception {
    Path jar = application().addContentsOf(Jars.API).pack(MAIN_CLASS, "Sealed: true");

    assertThat(setup.withAgent().flags("-jar", jar.toString()).run().lines()).isEqualTo(CORRECT);
  }

  @OnEachSetup
  void executableJarThatStartsTheAgentItself(Setup setup) throws Exception {
    Path jar =
        application()
            .addContentsOf(Jars.AGENT)
            .pack(
                MAIN_CLASS,
                "Launcher-Agent-Class: dev.tacit.agent.Agent",
                "Can-Retransform-Classes: true");
    Launch launch = setup.java();
    Stream.of(setup.options().split(",")).forEach(option -> launch.flags("-Dtacit." + option));

    assertThat(launch.flags("-jar", jar.toString()).run().lines()).isEqualTo(CORRECT);
  }

  @OnEachSetup
  void agentGivenTwiceRunsOnceAndSaysSo(Setup setup) throws Exception {
    Launch.Result result = setup.withAgent().flags(setup.agentFlag()).classPath().run(Main.class);

    assertThat(result.out().lines()).isEqualTo(CORRECT);
    assertThat(result.err().lines()).singleElement().asString().contains("agent is given twice");
    assertThat(result.status()).isZero();
  }

  @OnEachSetup
  void missingAgentIsAnErrorThatGivesTheFlag(Setup setup) throws Exception {
    Launch.Result result = setup.java().classPath(Jars.API).run(Main.class);

    assertThat(result.out()).isEmpty();
    assertThat(result.err()).contains("IllegalStateException", "-javaagent:");
  }

  private Archive application() throws IOException {
    return new Archive(work, "app").addPackageOf(Main.class).addPackageOf(Bank.class);
  }

  private Launch.Result runModules(Setup setup, Path tacit, String tacitModule) throws Exception {
    String requiresTacit = "requires " + tacitModule + ";";
    String exports = "exports " + Bank.class.getPackageName() + " to app;";
    Path bank =
        new Archive(work, "bank")
            .addPackageOf(Bank.class)
            .declare("module bank {" + requiresTacit + exports + "}", tacit)
            .pack();
    Path app =
        new Archive(work, "app")
            .addPackageOf(Main.class)
            .declare("module app {" + requiresTacit + "requires bank; }", tacit, bank)
            .pack();
    return setup
        .withAgent()
        .flags("-p", Launch.path(Stream.of(app, bank, tacit)), "-m", "app/" + Main.class.getName())
        .run();
  }
}
