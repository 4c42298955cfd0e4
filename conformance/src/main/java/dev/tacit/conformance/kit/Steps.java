package dev.tacit.conformance.kit;

import dev.tacit.stm.toolkit.Step;
import java.util.function.Consumer;

/** Forces orders inside the runtime. */
public final class Steps {
  /** The system property without which there are no steps. */
  public static final String PROPERTY = "dev.tacit.steps";

  private Steps() {}

  /** Runs the code while every thread calls the observer at each step. */
  public static void observing(Consumer<Step> observer, Runnable code) {
    Step.observe(observer);
    try {
      code.run();
    } finally {
      Step.observe(null);
    }
  }
}
