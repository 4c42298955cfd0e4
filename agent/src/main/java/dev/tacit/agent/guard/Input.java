package dev.tacit.agent.guard;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A folder or jar that the user named. Names of files have {@code /} between folders. */
sealed interface Input permits Folder, Jar {
  static Input at(Path path) throws IOException {
    if (!Files.exists(path)) {
      throw new NoSuchFileException(path.toString());
    }
    if (!Files.isDirectory(path) && !Files.isRegularFile(path)) {
      throw new Refusal("it is neither a folder nor a jar");
    }
    return Files.isDirectory(path) || isClassFile(path.toString())
        ? new Folder(path)
        : new Jar(path);
  }

  /** On foreign disks and in archives, macOS keeps a file's attributes in {@code ._name}. */
  static boolean isClassFile(String name) {
    return name.endsWith(".class") && !name.startsWith("._", name.lastIndexOf('/') + 1);
  }

  Path path();

  /** Returns the names of all its files. */
  List<String> names() throws IOException;

  /** Returns the contents of these files, in their order. */
  Map<String, byte[]> read(List<String> names) throws IOException;

  /** Tells the user where one of its files is. */
  String locate(String name);

  /** Throws if it is plain beforehand that these files cannot be replaced. */
  void checkReplaceable(Set<String> names) throws IOException;

  /** Gives files new contents. Each file on the disk is always either old or new. */
  void replace(Map<String, byte[]> files) throws IOException;
}
