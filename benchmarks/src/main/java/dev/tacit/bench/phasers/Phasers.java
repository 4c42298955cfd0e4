package dev.tacit.bench.phasers;

import java.util.List;

/** The two uses that the workloads make of a phaser. */
public interface Phasers {
  /** The two ends of a point-to-point signal. The sender is never more than one signal ahead. */
  record Channel(Runnable signal, Runnable await) {}

  /** Returns, for each party of a new barrier, the call that arrives and waits. */
  List<Runnable> barrier(int parties);

  Channel channel();
}
