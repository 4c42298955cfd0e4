package dev.tacit.agent.codegen;

import dev.tacit.agent.jvm.Environment;
import dev.tacit.stm.internal.platform.Warnings;
import dev.tacit.stm.spi.Options;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;

/** The {@code dump} option: keeps a copy of each class that the agent rewrites or generates. */
public final class Dump {
  private Dump() {}

  /** Makes the directory, so that a bad one stops start-up. */
  public static void prepare(Options options) {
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

  public static void write(String internalName, byte[] classFile) {
    Optional<Path> directory = Environment.get().options().dump();
    if (directory.isEmpty()) {
      return;
    }
    try {
      Path file = directory.get().resolve(internalName + ".class");
      Files.createDirectories(file.getParent());
      Files.write(file, classFile);
    } catch (IOException | InvalidPathException e) {
      Warnings.warn("cannot dump " + internalName + ": " + e);
    }
  }
}
