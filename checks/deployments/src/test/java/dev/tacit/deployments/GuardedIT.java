package dev.tacit.deployments;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.deployments.tools.Covered;
import dev.tacit.deployments.tools.Mocked;
import dev.tacit.deployments.tools.Serialized;
import dev.tacit.deployments.tools.Traced;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.agent.ByteBuddyAgent;
import org.jacoco.agent.rt.RT;
import org.jacoco.core.analysis.Analyzer;
import org.jacoco.core.analysis.CoverageBuilder;
import org.jacoco.core.analysis.ICounter;
import org.jacoco.core.analysis.ISourceFileCoverage;
import org.jacoco.core.tools.ExecFileLoader;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.mockito.MockMakers;
import org.mockito.Mockito;

/** How guarded classes run, with the agent and without. */
class GuardedIT {
  private static final String EVERY_KIND =
      """
      class Main {
        static int runs;
        interface Face {
          @Atomic default void inInterface() { runs++; }
          @Atomic static void staticInInterface() { runs++; }
        }
        static class Box implements Face, java.util.function.Function<String, Long> {
          @Atomic public Long apply(String bridged) { runs++; return 1L; }
          @Atomic private synchronized void locked() { runs++; }
          @Atomic static void guard() { runs++; }
          @Atomic static void guard(long turns) { do { runs++; } while (--turns > 0); }
          @Atomic void catches() { try { runs++; } catch (Throwable t) { runs--; } }
          @Atomic void undone() { runs += 100; throw new IllegalStateException(); }
        }
        public static void main(String[] args) {
          Box box = new Box();
          java.util.function.Function<String, Long> function = box;
          for (Runnable call : new Runnable[] {box::inInterface, Face::staticInInterface,
              () -> function.apply(""), box::locked, Box::guard, () -> Box.guard(1), box::catches,
              box::undone}) {
            try { call.run(); } catch (IllegalStateException expected) {
            } catch (LinkageError e) { System.out.println(e.getMessage()); }
          }
          System.out.println(runs + " runs");
        }
      }
      """;

  private static Path everyKind;
  private static Path programs;

  @BeforeAll
  static void guard(@TempDir Path work) throws Exception {
    everyKind = Snippets.compile(work.resolve("every kind"), "app", EVERY_KIND);
    programs = new Archive(work, "programs").addPackageOf(Covered.class).pack();
    Launch.Result result = Snippets.guard(everyKind, programs);
    assertThat(result.status()).as(result.err()).isZero();
  }

  @OnEachSetup
  void withoutTheAgentEachMethodThrowsBeforeItsBody(Setup setup) throws Exception {
    List<String> lines = Snippets.run(setup.java(), "app.Main", everyKind).lines();

    assertThat(lines).hasSize(9).endsWith("0 runs");
    assertThat(lines.subList(0, 8)).allMatch(line -> line.contains("-javaagent:"));
    assertThat(lines.get(0)).startsWith("app.Main$Face.inInterface is @Atomic");
  }

  @OnEachSetup
  void underTheAgentTheyRunAndNoTwinHoldsTheCheck(Setup setup, @TempDir Path dump)
      throws Exception {
    assertThat(Snippets.run(setup.withAgent("dump=" + dump), "app.Main", everyKind).lines())
        .containsExactly("7 runs");

    Stream<Path> generated = Snippets.contents(dump.resolve("app")).keySet().stream();
    assertThat(Archive.tool("javap", Stream.concat(Stream.of("-p", "-c"), generated).toArray()))
        .contains("$$Tx")
        .doesNotContainPattern("invoke.*tacitGuard");
  }

  @OnEachSetup
  void serializedFormsAndStackTracesAreAsBefore(Setup setup) throws Exception {
    assertThat(Snippets.run(setup.withAgent(), Serialized.class.getName(), programs).lines())
        .isEqualTo(setup.java().classPath().run(Serialized.class).lines());
    assertThat(Snippets.run(setup.withAgent(), Traced.class.getName(), programs).lines())
        .isEqualTo(setup.withAgent().classPath().run(Traced.class).lines());
  }

  @OnEachSetup
  void jacocoFindsTheSameLinesCovered(Setup setup, @TempDir Path work) throws Exception {
    Path data = work.resolve("jacoco.exec");
    String jacoco = "-javaagent:" + Jars.of(RT.class) + "=destfile=" + data;
    Launch launch = setup.java().flags(jacoco, setup.agentFlag("irrevocable=refuse"));

    assertThat(Snippets.run(launch, Covered.class.getName(), programs).lines())
        .contains("after a rollback: 1 [kept]");
    ISourceFileCoverage coverage = coverage(data);
    Map<String, Integer> lines = Sources.markedLines(Covered.class);
    assertThat(lines)
        .isNotEmpty()
        .allSatisfy(
            (mark, line) ->
                assertThat(coverage.getLine(line).getStatus())
                    .isEqualTo(
                        mark.equals("missed") ? ICounter.NOT_COVERED : ICounter.FULLY_COVERED));
  }

  @OnEachSetup
  void mocksAndSpiesWork(Setup setup) throws Exception {
    Stream<Path> classPath =
        Stream.of(
            programs,
            Jars.of(Mockito.class),
            Jars.of(ByteBuddy.class),
            Jars.of(ByteBuddyAgent.class),
            Jars.of(Class.forName("org.objenesis.Objenesis")));
    Launch launch =
        setup
            .withAgent("irrevocable=allow")
            .flags("-javaagent:" + Jars.of(Mockito.class), "-Xshare:off")
            .flags(Launch.THRIFTY)
            .flags("-cp", Launch.path(classPath));

    assertThat(launch.run(Mocked.class, MockMakers.INLINE).lines())
        .contains(
            "a stubbed @Atomic method: 42, in a transaction 42",
            "a spy commits: 1, asked 1 time",
            "a spy rolls back: 1");
  }

  private static ISourceFileCoverage coverage(Path file) throws IOException {
    ExecFileLoader data = new ExecFileLoader();
    data.load(file.toFile());
    CoverageBuilder builder = new CoverageBuilder();
    new Analyzer(data.getExecutionDataStore(), builder).analyzeAll(programs.toFile());
    return builder.getSourceFiles().stream()
        .filter(source -> source.getName().equals("Covered.java"))
        .findFirst()
        .orElseThrow();
  }
}
