package dev.tacit.maven;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.agent.Agent;
import dev.tacit.stm.Stm;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged plug-in in the sample project. The project's and the agent's paths have spaces. */
class SampleIT {
  private static final String TACIT_PLUGIN =
      "(?s)<plugin>\\s*<groupId>dev.tacit</groupId>.*?</plugin>";
  private static final String JACOCO_PLUGIN =
      """
      <plugin>
        <groupId>org.jacoco</groupId>
        <artifactId>jacoco-maven-plugin</artifactId>
        <version>0.8.16</version>
        <executions>
          <execution><goals><goal>prepare-agent</goal><goal>report</goal></goals></execution>
        </executions>
      </plugin>
      """;

  private Sample sample;

  @BeforeAll
  static void install() throws Exception {
    Sample.install(".", "tacit", null);
    Sample.install("stm-api", "stm-api", Stm.class);
    Sample.install("agent", "agent", Agent.class);
    Sample.install("maven-plugin", "tacit-maven-plugin", GuardMojo.class);
  }

  @BeforeEach
  void copy(@TempDir Path work) throws Exception {
    sample = new Sample(work);
  }

  @Test
  void passesAfterJacoco() throws Exception {
    sample.editPom(TACIT_PLUGIN, JACOCO_PLUGIN + "$0");

    checkPassesFullyCovered(jdks().get(0));
  }

  @Test
  void passesBeforeJacoco() throws Exception {
    sample.editPom(TACIT_PLUGIN, "$0" + JACOCO_PLUGIN);

    checkPassesFullyCovered(jdks().get(jdks().size() - 1));
  }

  @Test
  void misuseFailsTheBuildAndAHiddenFlagIsPointedOut() throws Exception {
    Files.writeString(
        sample.file("src/main/java/com/example/shop/Outlet.java"),
        "package com.example.shop; class Outlet extends Stock { public int count(String s) { return 0; } }");

    Sample.Build build = sample.maven("process-classes", "-DargLine=-ea", "-Dtacit.engine=dstm");

    assertThat(build.log())
        .contains("Outlet.count(String) overrides the @Atomic method")
        .contains("-DargLine on the command line hides the agent's flag")
        .contains("-Dtacit.engine reaches the tests only after the agent has started");
    assertThat(build.status()).isNotZero();
  }

  @Test
  void apiOfAnotherVersionFailsTheBuild() throws Exception {
    Sample.installOtherApi("0.0.1");
    sample.editPom("(stm-api</artifactId>\\s*<version>)[^<]*", "$1" + "0.0.1");

    Sample.Build build = sample.maven("initialize");

    assertThat(build.log()).contains("stm-api:jar:0.0.1", "give them the same version");
    assertThat(build.status()).isNotZero();
  }

  private void checkPassesFullyCovered(String jdk) throws Exception {
    sample.editPom("<properties>", "$0<argLine>-XX:TieredStopAtLevel=1</argLine>");

    Sample.Build build =
        sample.maven("test", "jacoco:report", "-Djvm=" + Path.of(jdk, "bin", "java"));

    assertThat(build.log())
        .contains("@Atomic methods guarded: 3", "Tests run: 3, Failures: 0, Errors: 0, Skipped: 0")
        .containsPattern("argLine set to .*irrevocable=refuse.*TieredStopAtLevel")
        .doesNotContain("tacit: ", "does not match");
    assertThat(build.status()).as(build.log()).isZero();
    assertThat(Files.readString(sample.file("target/site/jacoco/jacoco.xml")))
        .contains("<method name=\"take\"")
        .doesNotContain("tacitGuard")
        .doesNotContainPattern("type=\"(LINE|METHOD)\" missed=\"[1-9]");
  }

  private static List<String> jdks() {
    String others = System.getenv().getOrDefault("TACIT_TEST_JDKS", "");
    return Stream.concat(
            Stream.of(System.getProperty("java.home")), Stream.of(others.split(File.pathSeparator)))
        .filter(home -> !home.isBlank())
        .toList();
  }
}
