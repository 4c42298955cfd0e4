package dev.tacit.deployments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** Packs test programs into a jar, as a user's build would. */
final class Archive {
  private final Path contents;

  Archive(Path workDirectory, String name) throws IOException {
    contents = Files.createDirectories(workDirectory.resolve(name));
  }

  Archive addPackageOf(Class<?> member) throws IOException {
    copy(Jars.PROGRAMS, Jars.PROGRAMS.resolve(member.getPackageName().replace('.', '/')));
    return this;
  }

  Archive addContentsOf(Path jar) throws IOException {
    try (FileSystem files = FileSystems.newFileSystem(jar)) {
      copy(files.getPath("/"), files.getPath("/"));
    }
    Files.delete(contents.resolve("META-INF/MANIFEST.MF"));
    return this;
  }

  Archive declare(String module, Path... required) throws IOException {
    Path source = Files.writeString(contents.resolve("module-info.java"), module);
    tool("javac", "-p", Launch.path(Stream.of(required)), "-d", contents, source);
    return this;
  }

  Path pack(String... manifestLines) throws IOException {
    Path manifest = Path.of(contents + ".mf");
    Path jar = Path.of(contents + ".jar");
    Files.writeString(manifest, String.join("\n", manifestLines) + "\n");
    tool("jar", "--create", "--file", jar, "--manifest", manifest, "-C", contents, ".");
    return jar;
  }

  private void copy(Path root, Path start) throws IOException {
    try (Stream<Path> files = Files.walk(start)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path copy = contents.resolve(root.relativize(file).toString());
        Files.createDirectories(copy.getParent());
        Files.copy(file, copy);
      }
    }
  }

  /** Runs one of the JDK's tools, which has to succeed, and returns what it printed. */
  static String tool(String name, Object... arguments) {
    StringWriter output = new StringWriter();
    PrintWriter writer = new PrintWriter(output);
    String[] words = Stream.of(arguments).map(String::valueOf).toArray(String[]::new);
    int status = ToolProvider.findFirst(name).orElseThrow().run(writer, writer, words);
    assertThat(status).as("status of %s, which printed%n%s", name, output).isZero();
    return output.toString();
  }
}
