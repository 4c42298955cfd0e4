package dev.tacit.wstm;

import dev.tacit.stm.toolkit.Guard;
import dev.tacit.stm.toolkit.Stealing;
import java.util.function.IntFunction;

/**
 * WSTM with its original steal, {@code engine=wstm-merge}, for comparison. The two differ only
 * under {@code nonblocking=true}, since nothing is stolen from a committed owner otherwise.
 */
public final class MergeEngine extends WstmEngine {
  /** For the service loader. */
  public MergeEngine() {}

  @Override
  public String name() {
    return "wstm-merge";
  }

  @Override
  Stealing newStealing(IntFunction<Guard> guards) {
    return new MergingSteal(guards);
  }
}
