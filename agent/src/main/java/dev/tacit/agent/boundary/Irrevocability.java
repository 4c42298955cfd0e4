package dev.tacit.agent.boundary;

import dev.tacit.agent.codegen.GeneratedClass;
import dev.tacit.agent.jvm.ClassKinds;
import dev.tacit.agent.jvm.Environment;
import dev.tacit.agent.jvm.Outside;
import dev.tacit.stm.IrrevocableCallException;
import dev.tacit.stm.internal.platform.Warnings;
import dev.tacit.stm.internal.txn.Effects;
import dev.tacit.stm.internal.txn.Txn;
import dev.tacit.stm.spi.Options;
import java.lang.StackWalker.StackFrame;
import java.util.Iterator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The {@code irrevocable} option: what happens before a call that cannot be undone. */
public final class Irrevocability {
  private static final int MAX_CHAIN = 24;
  private static final Options.Irrevocable POLICY = Environment.get().options().irrevocable();
  private static final StackWalker WALKER =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
  private static final Set<String> WARNED = ConcurrentHashMap.newKeySet();

  private Irrevocability() {}

  /** Acts as {@link #check}, for a call that may write anything. */
  public static void before(String call, String reason, Txn tx) {
    check(call, reason, tx);
    Confinement.beforeUnconfined(tx);
  }

  /** Makes the transaction irrevocable, or ends it. The reason may be empty. */
  public static void check(String call, String reason, Txn tx) {
    Effects effects = tx.effects();
    if (effects != null && effects.areAccepted()) {
      return;
    }
    if (POLICY == Options.Irrevocable.REFUSE) {
      String advice =
          ", and irrevocable=refuse forbids that. Move it to Stm.afterCommit, mark it"
              + " @NonTransactional, or call Stm.irrevocable() first.";
      throw tx.fail(new IrrevocableCallException(describe(call, reason, advice)));
    }
    if (effects != null) {
      return;
    }
    if (POLICY == Options.Irrevocable.WARN && WARNED.add(call + userLine())) {
      String advice =
          ", so the transaction runs alone from here on. Move it to Stm.afterCommit, mark it"
              + " @NonTransactional, or call Stm.irrevocable() first to accept that.";
      Warnings.warn(describe(call, reason, advice));
    }
    tx.becomeIrrevocable();
  }

  private static String describe(String call, String reason, String advice) {
    String why = reason.isEmpty() ? "" : " (" + reason + ")";
    return call + " at " + userLine() + " cannot be undone" + why + advice + chain();
  }

  /** Returns the innermost place on the stack that is neither the JDK's nor Tacit's. */
  private static String userLine() {
    Outside.reserveStack(); // the first walk initializes much of the JDK
    return WALKER.walk(
        frames ->
            frames
                .filter(frame -> !isTacit(frame) && !ClassKinds.isJdk(frame.getDeclaringClass()))
                .findFirst()
                .map(Irrevocability::place)
                .orElse("an unknown line"));
  }

  /** Lists the calls that led here, out to where the transaction began. */
  private static String chain() {
    return WALKER.walk(
        frames -> {
          StringBuilder chain = new StringBuilder();
          Iterator<StackFrame> callers = frames.filter(frame -> !isTacit(frame)).iterator();
          String callee = "";
          for (int depth = 0; callers.hasNext(); depth++) {
            StackFrame frame = callers.next();
            String className = frame.getClassName();
            int mark = className.lastIndexOf(GeneratedClass.MARK);
            if (depth == MAX_CHAIN) {
              return chain + "\n\t...";
            }
            String method =
                (mark < 0 ? className : className.substring(0, mark)) + '.' + frame.getMethodName();
            if (mark < 0 && method.equals(callee)) {
              callee = "";
              continue; // the stub of the method just listed
            }
            chain.append("\n\tat ").append(method).append('(' + place(frame) + ')');
            if (mark < 0) {
              break;
            }
            callee = method;
          }
          return chain.toString();
        });
  }

  private static String place(StackFrame frame) {
    String file = frame.getFileName() == null ? frame.getClassName() : frame.getFileName();
    return frame.getLineNumber() < 0 ? file : file + ":" + frame.getLineNumber();
  }

  private static boolean isTacit(StackFrame frame) {
    String name = frame.getDeclaringClass().getPackageName();
    return name.equals("dev.tacit.stm")
        || name.startsWith("dev.tacit.stm.internal")
        || name.startsWith("dev.tacit.agent");
  }
}
