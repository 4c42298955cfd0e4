package dev.tacit.agent;

import dev.tacit.stm.internal.Log;
import dev.tacit.stm.spi.Options;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;

/** The {@code dump} option: keeps a copy of each class that the agent rewrites or generates. */
final class Dump {
  private Dump() {}

  /** Makes the directory, so that a bad one stops start-up. */
  static void prepare(Options options) {
    if (options.dump().isPresent()) {
      Path directory = options.dump().get();
      try {
        Files.createDirectories(directory);
      } catch (IOException e) {
        throw new IllegalArgumentException(
            "dump=" + directory + " is not a directory that can be made: " + e, e);
      }
    }
  }

  static void write(String internalName, byte[] classFile) {
    Optional<Path> directory = Agent.get().options.dump();
    if (directory.isEmpty()) {
      return;
    }
    try {
      Path file = directory.get().resolve(internalName + ".class");
      Files.createDirectories(file.getParent());
      Files.write(file, classFile);
    } catch (IOException | InvalidPathException e) {
      Log.warn("cannot dump " + internalName + ": " + e);
    }
  }
}
