package dev.tacit.agent.libraries;

import dev.tacit.stm.internal.logs.UndoLog;
import dev.tacit.stm.internal.txn.Txn;
import java.util.Arrays;

/**
 * The open calls from the program into libraries and back, which alternate. They cut the undo log
 * into <em>spans</em>: the runs of entries that a library has written, itself or through the JDK.
 *
 * <pre>
 *   program | library      | callback | library | program
 *           |---- span ----|          |- span --|
 *           |------------- one call ------------|
 * </pre>
 *
 * A crossing is known by its depth, and a library's is odd.
 */
final class Crossings {
  // What is known of each call into a library.
  private static final int FIRST_SPAN = 0;
  private static final int STAYS = 1;
  private static final int HELD_BACK = 2;
  private static final int FIRST_REDO = 3;
  private static final int CALL_SIZE = 4;

  private final Txn tx;
  private int[] calls = new int[4 * CALL_SIZE];
  private int depth;

  /** The first entry and the end of each span of the open calls. */
  private int[] spans = new int[16];

  private int spansEnd;
  private int undoStart;
  private int redoStart;

  Crossings(Txn tx) {
    this.tx = tx;
  }

  int enterLibrary() {
    int call = callAt(depth + 1);
    if (call == calls.length) {
      calls = Arrays.copyOf(calls, 2 * call);
    }
    calls[call + FIRST_SPAN] = spansEnd;
    calls[call + STAYS] = 0;
    calls[call + HELD_BACK] = 0;
    calls[call + FIRST_REDO] = tx.redo.size();
    return moveTo(depth + 1);
  }

  int enterOwn() {
    cutSpan();
    return moveTo(depth + 1);
  }

  void leave(int crossing) {
    if (crossing <= depth) {
      if (crossing < depth || tx.inLibrary) {
        spansEnd = calls[callAt(crossing | 1) + FIRST_SPAN];
      }
      moveTo(crossing - 1);
    }
  }

  private int moveTo(int newDepth) {
    tx.undo.changeBlock(); // A saved range must not stand for the writes of both sides.
    undoStart = tx.undo.size();
    redoStart = tx.redo.size();
    depth = newDepth;
    tx.inLibrary = newDepth % 2 == 1;
    return newDepth;
  }

  boolean areOpen() {
    return depth > 0;
  }

  /** Returns the first entry of the undo log that is in no finished span or callback. */
  int newestStart() {
    return depth > 0 ? undoStart : 0;
  }

  /** Notes that what the innermost library writes in this call stays. */
  void stay() {
    calls[callAt(depth) + STAYS] = 1;
  }

  boolean stays() {
    return tx.inLibrary && calls[callAt(depth) + STAYS] != 0;
  }

  /** Ends the running library's span and starts another. Returns the number of that one. */
  int cutSpan() {
    int end = tx.undo.size();
    if (end > undoStart) {
      if (spansEnd == spans.length) {
        spans = Arrays.copyOf(spans, 2 * spansEnd);
      }
      spans[spansEnd++] = undoStart;
      spans[spansEnd++] = end;
    }
    calls[callAt(depth) + HELD_BACK] += tx.redo.size() - redoStart;
    undoStart = end;
    redoStart = tx.redo.size();
    return spansEnd;
  }

  /** Returns how many writes the running library has held back, up to the last cut. */
  int heldBack() {
    return calls[callAt(depth) + HELD_BACK];
  }

  /**
   * Visits what the running library has written in this call, in an attempt that is irrevocable.
   * That includes the volatile fields that were held back until it became so, whoever wrote them.
   */
  void forEachWrite(UndoLog.EntryVisitor visitor) {
    forEachWrite(calls[callAt(depth) + FIRST_SPAN], visitor);
    for (int entry = calls[callAt(depth) + FIRST_REDO]; entry < tx.redo.size(); entry++) {
      visitor.visit(tx.redo.base(entry), tx.redo.address(entry), null);
    }
  }

  void inserted(int entry, int count) {
    for (int bound = 0; bound < spansEnd; bound++) {
      spans[bound] += spans[bound] >= entry ? count : 0;
    }
    undoStart += undoStart >= entry ? count : 0;
  }

  /** Visits what it has written in place from this span on. */
  void forEachWrite(int firstSpan, UndoLog.EntryVisitor visitor) {
    int end = cutSpan();
    for (int span = firstSpan; span < end; span += 2) {
      tx.undo.forEachEntry(spans[span], spans[span + 1], visitor);
    }
  }

  private static int callAt(int crossing) {
    return crossing / 2 * CALL_SIZE;
  }
}
