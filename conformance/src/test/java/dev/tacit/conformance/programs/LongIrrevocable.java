package dev.tacit.conformance.programs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Irrevocable;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.NonTransactional;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;

/**
 * An irrevocable transaction waits, in a way that no other thread can judge, until it is reported.
 */
public final class LongIrrevocable {
  private LongIrrevocable() {}

  public static void main(String[] args) {
    ByteArrayOutputStream warnings = new ByteArrayOutputStream();
    System.setErr(new PrintStream(warnings, true, UTF_8));
    Box box = new Box();
    Worker<?> holder = Irrevocable.doing(() -> awaitWarning(warnings));
    Worker.runAll(3, thread -> box.add(1));
    holder.join();
    System.out.println(warnings.toString(UTF_8) + "sum " + box.get());
  }

  @NonTransactional
  private static void awaitWarning(ByteArrayOutputStream warnings) throws InterruptedException {
    do {
      Thread.sleep(200);
    } while (warnings.size() == 0);
  }
}
