package scenarios;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.IrrevocableCallException;
import dev.tacit.stm.Stm;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Makes opaque calls from two lines, three times each, and once by request. */
public class Noisy {
  final AtomicInteger calls = new AtomicInteger();
  int count;

  @Atomic
  void throughTheJdk() {
    count++;
    try {
      List.of(calls).forEach(AtomicInteger::incrementAndGet); // line 18
    } catch (RuntimeException swallowed) {
      count += 100;
    }
  }

  @Atomic
  void directly() {
    count++;
    calls.incrementAndGet(); // line 27
  }

  @Atomic
  void byRequest() {
    Stm.irrevocable();
    calls.incrementAndGet();
  }

  /** As an agent, this class is loaded early. */
  public static void premain(String arguments) {}

  public static void main(String[] arguments) {
    Noisy noisy = new Noisy();
    for (int i = 0; i < 3; i++) {
      for (Runnable call : List.<Runnable>of(noisy::throughTheJdk, noisy::directly)) {
        try {
          call.run();
        } catch (IrrevocableCallException refused) {
          System.out.println(refused.getMessage());
        }
      }
    }
    noisy.byRequest();
    System.out.println("count " + noisy.count + ", calls " + noisy.calls);
  }
}
