package dev.tacit.stm.internal.txn;

import dev.tacit.stm.internal.logs.Escort;
import dev.tacit.stm.internal.logs.RedoLog;
import dev.tacit.stm.internal.logs.UndoLog;
import dev.tacit.stm.internal.snapshots.ReadOnlyBlock;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The nested blocks of an attempt: where each began in the logs, and how each ends. */
final class Nesting {
  private static final long[] NO_MARKS = {};

  // What a block saves about its parent, and about its own start.
  private static final int OUTER_FLOOR = 0;
  private static final int OUTER_BIRTH = 1;
  private static final int UNDO = 2;
  private static final int HOOKS = 3;
  private static final int CROSSING = 4;
  private static final int MARK_SIZE = 5;

  private final Txn txn;
  private long[] marks = NO_MARKS;

  /** The birth of the first object that the innermost block made. */
  long birth;

  /** The innermost snapshot's block among the open ones. */
  @Nullable ReadOnlyBlock readOnly;

  Nesting(Txn txn) {
    this.txn = txn;
  }

  void enter() {
    int mark = markOf(txn.depth + 1);
    if (mark == marks.length) {
      marks = Arrays.copyOf(marks, Math.max(MARK_SIZE, 2 * mark));
    }
    marks[mark + OUTER_FLOOR] = txn.redo.enterBlock();
    marks[mark + OUTER_BIRTH] = birth;
    marks[mark + UNDO] = txn.undo.size();
    marks[mark + HOOKS] = txn.hooks == null ? 0 : txn.hooks.size();
    // Plain code that a library has called may begin a block, which is the program's own.
    marks[mark + CROSSING] = txn.inLibrary && txn.escort != null ? txn.escort.enterOwn() : 0;
    birth = txn.fresh.nextBirth();
    txn.fresh.exempt = null;
    txn.undo.changeBlock();
    txn.depth++;
  }

  /** Closes the innermost block and keeps its effects, or undoes it and throws. */
  void commit() {
    if (txn.doom != null) {
      undo();
      throw Txn.ABORTED;
    }
    int mark = leave();
    txn.redo.mergeBlock((int) marks[mark + OUTER_FLOOR]);
    crossBack(mark);
    if (txn.depth == 1
        && !Way.writesInPlace(txn.way)
        && (txn.escort == null || !txn.escort.holdsPositions())) {
      txn.undo.changeBlock();
      txn.undo.truncate(0); // It has only fresh objects, which the outermost block never undoes.
    }
  }

  /** Closes the innermost block and undoes it. What it read stays in the read log. */
  void undo() {
    long born = birth;
    int mark = leave();
    txn.writes.revert((int) marks[mark + UNDO], born);
    txn.undo.truncate((int) marks[mark + UNDO]);
    txn.writes.afterExchange();
    txn.undo.changeBlock();
    txn.redo.dropBlock((int) marks[mark + OUTER_FLOOR]);
    if (txn.hooks != null) {
      txn.hooks.undoFrom((int) marks[mark + HOOKS]);
    }
    crossBack(mark);
  }

  private void crossBack(int mark) {
    if (marks[mark + CROSSING] != 0 && txn.escort != null) {
      txn.escort.leave((int) marks[mark + CROSSING]);
    }
  }

  /** Drops the innermost block's needless entries from the undo log. */
  void compactUndoLog() {
    int movable = txn.escort == null ? 0 : Math.min(txn.escort.beforeCompaction(), txn.undo.size());
    txn.undo.compact(Math.max(undoStart(txn.depth), movable), txn.fresh, birth);
  }

  /**
   * Puts the held-back writes to volatile fields in the heap, or those to all other words. Each
   * block gets their old values among its own entries of the undo log, so that it can still be
   * undone alone. A full heap changes nothing.
   */
  void storeHeldBackWrites(boolean volatiles) {
    RedoLog redo = txn.redo;
    if (redo.size() == 0 || (volatiles && !redo.hasVolatile())) {
      return;
    }
    UndoLog merged = new UndoLog();
    long[] moved = marks.clone();
    for (int block = 1; block <= txn.depth; block++) {
      boolean innermost = block == txn.depth;
      if (block > 1) {
        moved[markOf(block) + UNDO] = merged.size();
      }
      merged.addAll(txn.undo, undoStart(block), innermost ? txn.undo.size() : undoStart(block + 1));
      redo.saveOldValues(
          redoStart(block), innermost ? redo.size() : redoStart(block + 1), volatiles, merged);
    }
    if (txn.escort != null) {
      tellOfInsertions(txn.escort, moved, merged.size());
    }
    marks = moved;
    txn.undo = merged;
    redo.writeBack(!volatiles, volatiles);
    txn.writes.afterExchange();
  }

  /** Goes from the innermost block outwards, so that each position is still the old one. */
  private void tellOfInsertions(Escort escort, long[] moved, int newSize) {
    int end = txn.undo.size();
    int shift = newSize - end;
    for (int block = txn.depth; block > 0; block--) {
      int shiftBefore = block == 1 ? 0 : (int) moved[markOf(block) + UNDO] - undoStart(block);
      escort.inserted(end, shift - shiftBefore);
      end = undoStart(block);
      shift = shiftBefore;
    }
  }

  /** Lets the innermost block, and those inside it, write only what they make. */
  void forbidWrites() {
    txn.makeHistory();
    readOnly = new ReadOnlyBlock(readOnly, txn.depth, txn.snapshot, txn.fresh, birth);
  }

  boolean isReadOnly() {
    return readOnly != null;
  }

  void reset() {
    birth = 0;
    readOnly = null;
  }

  private int undoStart(int block) {
    return block == 1 ? 0 : (int) marks[markOf(block) + UNDO];
  }

  private int redoStart(int block) {
    return block == txn.depth ? txn.redo.floor() : (int) marks[markOf(block + 1) + OUTER_FLOOR];
  }

  private int leave() {
    if (readOnly != null && readOnly.depth == txn.depth) {
      readOnly = readOnly.outer;
    }
    int mark = markOf(txn.depth--);
    birth = marks[mark + OUTER_BIRTH];
    return mark;
  }

  /** The outermost block is number one, and has no mark. */
  private static int markOf(int block) {
    return (block - 2) * MARK_SIZE;
  }
}
