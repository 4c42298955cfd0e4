package dev.tacit.agent.boundary;

import dev.tacit.agent.jvm.Environment;
import dev.tacit.agent.libraries.Attendant;
import dev.tacit.stm.IrrevocableCallException;
import dev.tacit.stm.internal.logs.Effects;
import dev.tacit.stm.internal.platform.Warnings;
import dev.tacit.stm.internal.txn.Txn;
import dev.tacit.stm.spi.Options;
import java.lang.StackWalker.StackFrame;

/** The {@code irrevocable} option: what happens before a call that cannot be undone. */
public final class Irrevocability {
  private static final Options.Irrevocable POLICY = Environment.get().options().irrevocable();

  /** Stands for a call when a library has written under its monitor. */
  private static final String SECTION = "synchronized";

  private Irrevocability() {}

  /** Acts as {@link #check}, for a call that may write anything. */
  public static void before(String call, String reason, Txn tx) {
    check(call, reason, tx);
    Confinement.beforeUnconfined(tx);
  }

  /** Makes the transaction irrevocable, or ends it. The reason may be empty. */
  public static void check(String call, String reason, Txn tx) {
    tx.snapshot.checkOpaque(call);
    Effects effects = tx.effects();
    if (effects == null || !effects.areAccepted()) {
      if (POLICY == Options.Irrevocable.REFUSE) {
        String refusal = ", and irrevocable=refuse forbids that. ";
        throw tx.fail(new IrrevocableCallException(describe(call, reason, Caller.find(), refusal)));
      }
      if (POLICY == Options.Irrevocable.WARN && WarnedLines.needsWalk(call, tx)) {
        warn(call, reason, tx);
      }
      if (effects == null) {
        tx.becomeIrrevocable();
      }
    }
    if (tx.inLibrary && synchronizes(call)) {
      Attendant.of(tx).stay();
    }
  }

  /**
   * Precedes the release of a monitor. Other threads will build on what a library wrote under it.
   */
  public static void beforeRelease(boolean isThrowing, Txn tx) {
    Attendant attendant = Attendant.of(tx);
    boolean isOver = isThrowing;
    try {
      // All that a snapshot can have written is a cache.
      if (attendant.hasWrittenInSection() && tx.snapshot.block() == null) {
        if (tx.effects() == null) {
          tx.checkAlive();
        }
        check(SECTION, "", tx);
      }
      isOver = true;
    } finally {
      if (isOver) {
        attendant.beforeReleasing(isThrowing);
      }
    }
  }

  /** Tells whether a call is one by which threads agree on the state of something else. */
  private static boolean synchronizes(String call) {
    return call.equals(SECTION)
        || call.startsWith("java.util.concurrent.")
        || call.startsWith("java.lang.invoke.VarHandle.")
        || call.startsWith("java.lang.ref.ReferenceQueue.")
        || call.startsWith("sun.misc.Unsafe.")
        || call.startsWith("java.lang.Object.");
  }

  private static void warn(String call, String reason, Txn tx) {
    Caller caller = Caller.find();
    StackFrame frame = caller.frame();
    Class<?> type = frame == null ? Irrevocability.class : Caller.hostOf(frame);
    if (WarnedLines.add(type, frame == null ? 0 : frame.getLineNumber(), call, tx)) {
      String outcome = ", so the transaction runs alone from here on. ";
      Warnings.warn(describe(call, reason, caller, outcome));
    }
  }

  private static String describe(String call, String reason, Caller caller, String outcome) {
    StackFrame library = caller.library();
    String subject = call;
    String why = reason;
    if (library != null) {
      subject = Caller.hostOf(library).getName() + "." + library.getMethodName();
      why = call.equals(SECTION) ? "it writes under a monitor" : "it calls " + call;
      why += reason.isEmpty() ? "" : ", and " + reason;
    }
    Remedy remedy = library != null && synchronizes(call) ? Remedy.LIBRARY : Remedy.of(call);
    return subject
        + " at "
        + caller.place()
        + " cannot be undone"
        + (why.isEmpty() ? "" : " (" + why + ")")
        + outcome
        + remedy.text
        + ". To accept this, call Stm.irrevocable() first."
        + Caller.chain();
  }
}
