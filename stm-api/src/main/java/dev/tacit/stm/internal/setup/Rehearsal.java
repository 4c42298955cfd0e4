package dev.tacit.stm.internal.setup;

import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.logs.FreshObjects;
import dev.tacit.stm.internal.logs.UndoLog;
import dev.tacit.stm.internal.turns.Gate;
import dev.tacit.stm.internal.turns.SlotTable;
import dev.tacit.stm.spi.Address;

/**
 * Goes once through what ends an attempt that has written in place, on objects of its own. Code
 * that runs for the first time loads classes and links calls, and a real rollback may have neither
 * the heap nor the stack for that.
 */
public final class Rehearsal {
  private static final int ELEMENTS = 16;

  private Rehearsal() {}

  public static void run() {
    long[] bits = new long[ELEMENTS];
    Object[] refs = new Object[ELEMENTS];
    UndoLog undo = new UndoLog();
    undo.save(bits, HeapAccess.element(Address.LONG, 0));
    undo.saveRange(refs, Address.REF, 0, ELEMENTS).cut(0, 1);
    undo.revert(0, new FreshObjects(), 0);
    undo.clear();

    Gate gate = new Gate(new SlotTable(), false);
    gate.reclaim(gate.lend(gate.release(gate.turn(), false), false));
    gate.seats.leave(0);
  }
}
