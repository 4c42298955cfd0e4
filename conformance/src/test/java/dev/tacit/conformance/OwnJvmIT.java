package dev.tacit.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.tacit.conformance.kit.Irrevocable;
import dev.tacit.conformance.programs.CommonPoolTasks;
import dev.tacit.conformance.programs.CountedLoops;
import dev.tacit.conformance.programs.ExitInTransaction;
import dev.tacit.conformance.programs.LongIrrevocable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Programs that end their JVM, measure it, or hold it up for seconds. They all start at once, since
 * most of their time is waiting.
 */
class OwnJvmIT {
  private static final List<String> SETTINGS =
      List.of(
          "engine=wstm", "engine=dstm", "engine=wstm,adaptive=false", "engine=dstm,adaptive=false");

  private final List<DynamicTest> tests = new ArrayList<>();

  @TempDir private Path folder;

  @TestFactory
  List<DynamicTest> programs() throws Exception {
    List<Jdk> jdks = Jdk.available();
    for (int i = 0; i < SETTINGS.size(); i++) {
      String options = SETTINGS.get(i) + ",irrevocable=allow";
      Jdk jdk = jdks.get((i + i / 2) % jdks.size());
      for (String manner : List.of("inside", "outside")) {
        start(jdk, options, ExitInTransaction.class, manner, 3, OwnJvmIT::theHookSawNoWrite);
      }
      start(jdk, options, CountedLoops.class, "", 0, OwnJvmIT::noSpinWasReported);
      if (i == 0 || i == SETTINGS.size() - 1) {
        start(jdk, options, LongIrrevocable.class, "", 0, OwnJvmIT::oneWarningHasTheHoldersStack);
        start(
            jdks.get(jdks.size() - 1),
            options,
            CommonPoolTasks.class,
            "",
            0,
            OwnJvmIT::nothingStays);
      }
    }
    return tests;
  }

  private static void theHookSawNoWrite(String output) {
    assertThat(output).isEqualTo("balance 101");
  }

  private static void noSpinWasReported(String output) {
    assertThat(output).isEqualTo("checksum 0, runs 1");
  }

  private static void oneWarningHasTheHoldersStack(String output) {
    assertThat(output)
        .containsOnlyOnce("has held up all others")
        .contains('"' + Irrevocable.THREAD + '"', "awaitWarning(LongIrrevocable.java:")
        .endsWith("sum 3");
  }

  private static void nothingStays(String output) {
    assertThat(Long.parseLong(output)).as("bytes for each task").isLessThan(64);
  }

  private void start(
      Jdk jdk,
      String options,
      Class<?> program,
      String argument,
      int status,
      Consumer<String> check)
      throws Exception {
    Path classes = Path.of(program.getProtectionDomain().getCodeSource().getLocation().toURI());
    Path log = folder.resolve(tests.size() + ".log");
    Process jvm =
        new ProcessBuilder(
                jdk.java().toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:MarkSweepDeadRatio=0",
                "-XX:-UseTLAB",
                "-Xmx64m",
                "-javaagent:" + Forks.agentJar() + "=" + options,
                "-cp",
                ConformanceIT.CLASS_PATH + File.pathSeparator + classes,
                program.getName(),
                argument)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    String name =
        "%s %s with %s on JDK %d"
            .formatted(program.getSimpleName(), argument, options, jdk.feature());
    tests.add(dynamicTest(name, () -> check.accept(outputOf(jvm, log, status))));
  }

  private static String outputOf(Process jvm, Path log, int status)
      throws IOException, InterruptedException {
    boolean ended = jvm.waitFor(1, TimeUnit.MINUTES);
    jvm.destroyForcibly();
    String output = Files.readString(log).strip();
    assertThat(ended).as("ended, after %s", output).isTrue();
    assertThat(jvm.exitValue()).as(output).isEqualTo(status);
    return output;
  }
}
