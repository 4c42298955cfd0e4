package dev.tacit.deployments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Classes that do not come from their jars after the agent has started, as with an AOT cache. */
class ClassCacheIT {
  private static final String PROGRAM =
      """
      class Main {
        static int sum;
        static int registered;
        interface Face { @Atomic default void add() { Runnable r = () -> sum++; r.run(); fail(); } }
        static class Till implements Face { @Atomic void take() { sum += 10; fail(); } }
        static class Late { static { register(); } }
        @Atomic static void register() { registered++; }
        @Atomic static void initialize() {
          java.util.concurrent.CompletableFuture.completedFuture(0).thenRun(Late::new);
          fail();
        }
        static void fail() { throw new IllegalStateException(); }
        public static void main(String[] args) {
          Till till = new Till();
          for (Runnable call : new Runnable[] {till::add, till::take, Main::initialize,
              () -> Stm.atomic(() -> { sum += 100; fail(); })}) {
            try { call.run(); } catch (IllegalStateException expected) {}
          }
          dev.tacit.stm.explicit.Transaction.run(tx -> {});
          System.out.println("sum " + sum + ", registered " + registered);
        }
      }
      class Earlier {
        static java.lang.instrument.Instrumentation jvm;
        public static void premain(String options, java.lang.instrument.Instrumentation given) {
          jvm = given;
          Object[] loaded = {Main.class, Main.Till.class, Main.Late.class};
        }
        public static void main(String[] args) throws Exception {
          Main.main(args);
          jvm.retransformClasses(Main.class, Main.Till.class, Main.Face.class);
          Main.main(args);
        }
      }
      """;
  private static final String CORRECT = "sum 0, registered 1";

  @TempDir Path work;
  private Path app;
  private Path cache;

  @BeforeEach
  void pack() throws Exception {
    Snippets.compile(work.resolve("app"), "app", PROGRAM);
    app = new Archive(work, "app").pack();
    cache = work.resolve("cache");
  }

  /** Tacit's jar is on the class path, so the cache holds its classes as well, unrewritten. */
  @OnEachSetup
  void aotCacheMadeWithoutTheAgent(Setup setup) throws Exception {
    assumeTrue(setup.release() >= 25);
    train(setup.java().flags("--add-modules=java.instrument", "-XX:AOTCacheOutput=" + cache));

    assertThat(sourcesOfClasses(setup, "-XX:AOTMode=on", "-XX:AOTCache=" + cache))
        .anyMatch(line -> line.contains("app.Main$Till source: shared"))
        .anyMatch(line -> line.contains("api.Blocks source: shared"));
  }

  @OnEachSetup
  void aotCacheMadeWithTheAgent(Setup setup) throws Exception {
    assumeTrue(Matrix.FULL && setup.release() >= 25);
    train(setup.withAgent("irrevocable=allow").flags("-XX:AOTCacheOutput=" + cache));

    assertThat(sourcesOfClasses(setup, "-XX:AOTMode=on", "-XX:AOTCache=" + cache))
        .anyMatch(line -> line.contains("dev.tacit.stm.Stm source: shared"));
  }

  @OnEachSetup
  void sharedArchive(Setup setup) throws Exception {
    assumeTrue(Matrix.FULL || setup.release() < 25);
    train(setup.java().flags("--add-modules=java.instrument", "-XX:ArchiveClassesAtExit=" + cache));

    assertThat(sourcesOfClasses(setup, "-Xshare:on", "-XX:SharedArchiveFile=" + cache))
        .anyMatch(line -> line.contains("dev.tacit.stm.Stm source: shared"));
  }

  @OnEachSetup
  void classesThatAnEarlierAgentLoadedStayAtomicWhenItRetransformsThem(Setup setup)
      throws Exception {
    Path earlier =
        new Archive(work, "earlier")
            .pack("Premain-Class: app.Earlier", "Can-Retransform-Classes: true");
    Launch launch =
        setup.java().flags("-javaagent:" + earlier, setup.agentFlag("irrevocable=allow"));

    assertThat(Snippets.run(launch, "app.Earlier", app).lines()).containsExactly(CORRECT, CORRECT);
  }

  private void train(Launch launch) throws Exception {
    Launch.Result result = Snippets.run(launch, "app.Main", app, Jars.AGENT);
    assertThat(cache).as(result.out() + result.err()).isNotEmptyFile();
  }

  /** Checks the program's result, and returns the JVM's log of where its classes came from. */
  private List<String> sourcesOfClasses(Setup setup, String... flags) throws Exception {
    Path log = work.resolve("classes.log");
    Launch launch =
        setup.withAgent("irrevocable=allow").flags(flags).flags("-Xlog:class+load:file=" + log);
    assertThat(Snippets.run(launch, "app.Main", app, Jars.AGENT).lines()).endsWith(CORRECT);
    return Files.readAllLines(log);
  }
}
