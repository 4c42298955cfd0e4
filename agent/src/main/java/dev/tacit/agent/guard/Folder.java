package dev.tacit.agent.guard;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** A tree of class files, or a single one. */
record Folder(Path path) implements Input {
  @Override
  public List<String> names() throws IOException {
    try (Stream<Path> files = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> file.toString().replace(File.separatorChar, '/'))
          .sorted()
          .toList();
    }
  }

  @Override
  public Map<String, byte[]> read(List<String> names) throws IOException {
    Map<String, byte[]> files = new LinkedHashMap<>();
    for (String name : names) {
      files.put(name, Files.readAllBytes(Path.of(name)));
    }
    return files;
  }

  @Override
  public String locate(String name) {
    return name;
  }

  @Override
  public void checkReplaceable(Set<String> names) throws IOException {
    for (String name : names) {
      Replacement.check(Path.of(name));
    }
  }

  @Override
  public void replace(Map<String, byte[]> files) throws IOException {
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Replacement.write(Path.of(file.getKey()), out -> out.write(file.getValue()));
    }
  }
}
