package dev.tacit.agent.guard;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.NoSuchFileException;
import java.util.zip.ZipException;

/** Says why a file is of no use. The message completes "it cannot be read: ...". */
final class Refusal extends IOException {
  private static final long serialVersionUID = 1;

  Refusal(String reason) {
    super(reason);
  }

  /** Words any failure with a file in the same way. */
  static String describe(Exception failure) {
    Throwable cause = failure instanceof UncheckedIOException e ? e.getCause() : failure;
    if (cause instanceof NoSuchFileException e) {
      return e.getFile() + " does not exist";
    }
    if (cause instanceof AccessDeniedException e) {
      return "no permission for " + e.getFile();
    }
    if (cause instanceof FileSystemLoopException e) {
      return "the link " + e.getFile() + " leads in a circle";
    }
    if (cause instanceof EOFException) {
      return "it is damaged, and ends too soon";
    }
    if (cause instanceof ZipException e) {
      return "it is not a jar, or a damaged one (" + e.getMessage() + ")";
    }
    return cause instanceof Refusal e ? String.valueOf(e.getMessage()) : String.valueOf(cause);
  }
}
