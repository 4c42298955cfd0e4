package scenarios;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.concurrent.atomic.AtomicInteger;

/** Does something for the first time in its JVM at every depth of an overflow, and then again. */
public class FirstAtStackEnd {
  static final AtomicInteger OPAQUE = new AtomicInteger();
  static int count;

  static class Late {
    @Atomic
    static void add() {
      count++;
    }
  }

  @Atomic
  static void add() {
    count++;
  }

  @Atomic
  static void within(Runnable work) {
    work.run();
  }

  static void atStackEnd(Runnable work) {
    try {
      atStackEnd(work);
    } catch (StackOverflowError tooDeep) {
      work.run();
    }
  }

  public static void main(String[] arguments) {
    Stm.Action<RuntimeException> action = () -> count++;
    Runnable first =
        switch (arguments[0]) {
          case "method" -> FirstAtStackEnd::add;
          case "lambda" -> () -> Stm.atomic(action);
          case "class" -> () -> Late.add();
          default -> () -> count += OPAQUE.incrementAndGet() > 0 ? 1 : 0;
        };
    if (arguments[0].equals("opaque")) {
      within(() -> atStackEnd(first));
    } else {
      atStackEnd(first);
    }
    within(first);
    System.out.println(count);
  }
}
