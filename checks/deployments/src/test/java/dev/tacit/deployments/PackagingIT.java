package dev.tacit.deployments;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;

/** What the jars hold. The script {@code try-sample} checks what is installed. */
class PackagingIT {
  @Test
  void jarsHaveModuleNames() {
    assertThat(ModuleFinder.of(Jars.API).find("dev.tacit.stm")).isPresent();
    assertThat(ModuleFinder.of(Jars.AGENT).find("dev.tacit.agent")).isPresent();
  }

  @Test
  void jarsHoldTheLicences() throws IOException {
    String licence = Files.readString(Path.of("../../LICENSE"));

    assertThat(text(Jars.API, "META-INF/LICENSE")).isEqualTo(licence).contains("Apache License");
    assertThat(text(Jars.AGENT, "META-INF/LICENSE")).isEqualTo(licence);
    assertThat(text(Jars.AGENT, "META-INF/LICENSE-ASM")).contains("INRIA", "binary form");
  }

  @Test
  void agentHasNoClassThatCouldClashWithTheApplications() throws IOException {
    try (JarFile jar = new JarFile(Jars.AGENT.toFile())) {
      assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
          .contains("dev/tacit/agent/asm/ClassReader.class")
          .allMatch(name -> name.startsWith("dev/tacit/"));
    }
  }

  private static String text(Path path, String entry) throws IOException {
    try (JarFile jar = new JarFile(path.toFile())) {
      assertThat(jar.getEntry(entry)).as("%s in %s", entry, path).isNotNull();
      return new String(jar.getInputStream(jar.getEntry(entry)).readAllBytes(), UTF_8);
    }
  }
}
