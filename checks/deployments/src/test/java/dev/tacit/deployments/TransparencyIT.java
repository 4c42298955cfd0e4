package dev.tacit.deployments;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.deployments.app.Main;
import dev.tacit.deployments.bank.Bank;
import dev.tacit.deployments.tools.Encapsulation;
import dev.tacit.deployments.tools.Serialized;
import dev.tacit.deployments.tools.Traced;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** What the agent leaves as it was, and what it shows of its work. */
class TransparencyIT {
  @OnEachSetup
  void theJdkExportsAndOpensNothingMore(Setup setup) throws Exception {
    assertThat(sameWithoutAgent(setup, Encapsulation.class))
        .contains(
            "exported java.lang",
            "String.value is accessible: false",
            "Lookup.IMPL_LOOKUP is accessible: false",
            "Unsafe.getUnsafe is accessible: false")
        .doesNotContain("exported jdk.internal.misc", "open java.lang", "open java.util");
  }

  @OnEachSetup
  void serialVersionUidAndSerializedFormAreUnchanged(Setup setup) throws Exception {
    assertThat(sameWithoutAgent(setup, Serialized.class))
        .hasSize(3)
        .endsWith("read back: 2 {tea=2} [tea, tea] tea!");
  }

  @OnEachSetup
  void stackTracesShowTheUsersFilesAndLines(Setup setup) throws Exception {
    Map<String, Integer> lines = Sources.markedLines(Traced.class);
    List<String> plain = setup.java().classPath().run(Traced.class).lines();

    assertThat(setup.withAgent().classPath().run(Traced.class).lines())
        .startsWith("check(Traced.java:" + lines.get("thrown") + ")")
        .containsSubsequence(plain)
        .as("only the stub of the @Atomic method is added")
        .hasSize(plain.size() + 1)
        .anyMatch(frame -> frame.matches("computeIfAbsent\\(HashMap.java:\\d+\\)"))
        .contains("order(Traced.java:" + lines.get("called") + ")");
  }

  @OnEachSetup
  void dumpHoldsStubsAndTwinsThatJavapReads(Setup setup, @TempDir Path work) throws Exception {
    Path dump = work.resolve("My Twins");
    assertThat(setup.withAgent("dump=" + dump).classPath().run(Main.class).lines())
        .contains(Bank.CORRECT);

    String bank = Bank.class.getName().replace('.', '/');
    assertThat(Archive.tool("javap", "-p", dump.resolve(bank + ".class")))
        .contains("tacit$transfer(");
    String barrier = setup.options().contains("adaptive=false") ? "putBits" : "storeBits";
    assertThat(javap(dump, bank + "$$Tx"))
        .contains("Bank.java", " transfer(", "TacitBridge." + barrier);
    assertThat(javap(dump, "java/util/HashMap$$Tx")).contains(" computeIfAbsent(");
  }

  private static List<String> sameWithoutAgent(Setup setup, Class<?> program) throws Exception {
    List<String> plain = setup.java().classPath().run(program).lines();
    assertThat(setup.withAgent().classPath().run(program).lines()).isEqualTo(plain);
    return plain;
  }

  private static String javap(Path dump, String prefix) throws Exception {
    try (Stream<Path> files = Files.walk(dump)) {
      Stream<Path> twins =
          files.filter(file -> file.toString().startsWith(dump.resolve(prefix).toString()));
      return Archive.tool("javap", Stream.concat(Stream.of("-p", "-c"), twins).toArray());
    }
  }
}
