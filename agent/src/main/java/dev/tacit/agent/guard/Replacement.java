package dev.tacit.agent.guard;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** Replaces a file in one step. It keeps its owner and permissions, and a link to it stays one. */
final class Replacement {
  /** Writes the new contents. */
  interface Contents {
    void writeTo(OutputStream out) throws IOException;
  }

  private Replacement() {}

  static void check(Path path) throws IOException {
    Path file = path.toRealPath();
    if (!Files.isWritable(file) || !Files.isWritable(file.resolveSibling("."))) {
      throw new Refusal(file + " or its folder is read-only");
    }
  }

  static void write(Path path, Contents contents) throws IOException {
    Path file = path.toRealPath();
    Path draft = Files.createTempFile(file.resolveSibling("."), ".tacit", ".tmp");
    try {
      Files.copy(file, draft, REPLACE_EXISTING, COPY_ATTRIBUTES);
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(draft))) {
        contents.writeTo(out);
      }
      try (FileChannel written = FileChannel.open(draft, WRITE)) {
        written.force(false);
      }
      Files.move(draft, file, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
