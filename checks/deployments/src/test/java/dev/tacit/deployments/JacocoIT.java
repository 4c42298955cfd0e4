package dev.tacit.deployments;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.deployments.tools.Covered;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.jacoco.agent.rt.RT;
import org.jacoco.core.analysis.Analyzer;
import org.jacoco.core.analysis.CoverageBuilder;
import org.jacoco.core.analysis.ICounter;
import org.jacoco.core.analysis.ISourceFileCoverage;
import org.jacoco.core.tools.ExecFileLoader;
import org.junit.jupiter.api.io.TempDir;

/** JaCoCo's agent beside ours. */
class JacocoIT {
  @TempDir Path work;

  @OnEachSetup
  void jacocoFirst(Setup setup) throws Exception {
    check(setup.java().flags(jacocoFlag(), setup.agentFlag("irrevocable=refuse")));
  }

  @OnEachSetup
  void jacocoSecond(Setup setup) throws Exception {
    check(setup.withAgent("irrevocable=refuse").flags(jacocoFlag()));
  }

  /** As Maven's plug-in gives it, with no filter, so that it instruments Tacit too. */
  private String jacocoFlag() {
    return "-javaagent:" + Jars.of(RT.class) + "=destfile=" + work.resolve("jacoco.exec");
  }

  private void check(Launch launch) throws Exception {
    assertThat(launch.classPath().run(Covered.class).lines())
        .containsExactly("overlapping: 0 aborts, counts 1 and 1", "after a rollback: 1 [kept]");

    ISourceFileCoverage coverage = coverage();
    Map<String, Integer> lines = Sources.markedLines(Covered.class);
    assertThat(lines)
        .containsKeys("committed", "undone", "in a lambda", "in an interface", "missed");
    lines.forEach(
        (mark, line) ->
            assertThat(coverage.getLine(line).getStatus())
                .as(mark)
                .isEqualTo(mark.equals("missed") ? ICounter.NOT_COVERED : ICounter.FULLY_COVERED));
  }

  private ISourceFileCoverage coverage() throws IOException {
    ExecFileLoader data = new ExecFileLoader();
    data.load(work.resolve("jacoco.exec").toFile());
    CoverageBuilder builder = new CoverageBuilder();
    Path classes = Jars.PROGRAMS.resolve(Covered.class.getPackageName().replace('.', '/'));
    new Analyzer(data.getExecutionDataStore(), builder).analyzeAll(classes.toFile());
    return builder.getSourceFiles().stream()
        .filter(file -> file.getName().equals("Covered.java"))
        .findFirst()
        .orElseThrow();
  }
}
