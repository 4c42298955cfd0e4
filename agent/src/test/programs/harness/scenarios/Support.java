package scenarios;

import dev.tacit.stm.Stm;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;

final class Support {
  static final class Undo extends RuntimeException {}

  private Support() {}

  /** Runs the action in a transaction that is then rolled back. */
  static void undone(Stm.Action<? extends Throwable> action) {
    harness.Checks.thrown(
        Undo.class,
        () ->
            Stm.atomic(
                () -> {
                  action.run();
                  throw new Undo();
                }));
  }

  static <T> FutureTask<T> inThread(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    return task;
  }

  static byte[] bytesOf(Class<?> type) throws IOException {
    try (InputStream in = ClassLoader.getSystemResourceAsStream(type.getName().replace('.', '/') + ".class")) {
      return in.readAllBytes();
    }
  }

  /** Replaces text in a class file by text of the same length. */
  static byte[] patched(byte[] classFile, String from, String to) {
    String text = new String(classFile, StandardCharsets.ISO_8859_1);
    harness.Checks.equal(true, text.contains(from) && from.length() == to.length(), from);
    return text.replace(from, to).getBytes(StandardCharsets.ISO_8859_1);
  }

  /** Defines classes from bytes, as code generators do. */
  static final class Loader extends ClassLoader {
    Class<?> define(byte[] classFile) {
      return defineClass(null, classFile, 0, classFile.length);
    }

    @SuppressWarnings("unchecked")
    <T> T create(byte[] classFile) throws ReflectiveOperationException {
      return (T) define(classFile).getConstructor().newInstance();
    }
  }
}
