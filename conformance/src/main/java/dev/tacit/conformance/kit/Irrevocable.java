package dev.tacit.conformance.kit;

import dev.tacit.stm.Stm;

/** An irrevocable transaction on a thread of its own, which holds all others up. */
public final class Irrevocable {
  /** The name of its thread. */
  public static final String THREAD = "the holder";

  private Irrevocable() {}

  /** Starts one that does this, and returns when it is irrevocable. */
  public static Worker<?> doing(Stm.Action<Exception> rest) {
    Latch irrevocable = new Latch(1);
    Worker<?> holder =
        Worker.start(
            () -> {
              Thread.currentThread().setName(THREAD);
              Stm.atomic(
                  () -> {
                    Stm.irrevocable();
                    irrevocable.signal();
                    rest.run();
                  });
            });
    irrevocable.await();
    return holder;
  }

  /** Runs the code on this thread, while one lasts. */
  public static void during(Runnable code) {
    Latch end = new Latch(1);
    Worker<?> holder = doing(end::await);
    try {
      code.run();
    } finally {
      end.signal();
      holder.join();
    }
  }
}
