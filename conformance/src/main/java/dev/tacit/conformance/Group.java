package dev.tacit.conformance;

import java.util.Locale;

/** A package of suites. A suite runs wherever its group does, so there is no list to keep. */
enum Group {
  /** The rules that hold under any options. */
  SEMANTICS,
  /** Many threads on few words: what a contention manager can affect. */
  CONTENTION,
  /** What must hold with and without the agent. */
  EXPLICIT,
  /** Random transactions against plain execution. */
  RANDOM,
  /** Busy-waits that another thread can end. */
  SPIN,
  /** Whom a commit wakes, and what a wait costs. */
  WAITING,
  /** What a snapshot sees, and what it may do. */
  SNAPSHOTS,
  /** {@code Thread.stop}, where the JDK has it. */
  STOP,
  /** Transactions that hold others up, or must not. Needs steps. */
  STALLS,
  /** What plain code sees of a commit. Needs steps. */
  HANDOFF,
  /** Transactions that begin as readers. Needs solo turns. */
  READING,
  /** Needs {@code maxattempts=1}. */
  PRIORITY,
  /** Needs a small {@code budget}, and {@code irrevocable=refuse}. */
  BUDGET,
  /** Needs {@code diagnostics=report}. */
  DIAGNOSTICS,
  /** Needs virtual threads, one carrier and a small heap. */
  VIRTUAL;

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Tells whether the group has a suite with this name, such as {@code WriteSkewTest}. */
  boolean has(String suite) {
    return Group.class.getResource(label() + "/" + suite + ".class") != null;
  }

  String packageName() {
    return Group.class.getPackageName() + "." + label();
  }
}
