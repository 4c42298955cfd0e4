package dev.tacit.stm.internal.txn;

import dev.tacit.stm.AbortCause;
import dev.tacit.stm.explicit.AbortedError;
import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.logs.FreshObjects;
import dev.tacit.stm.internal.logs.KeyLog;
import dev.tacit.stm.internal.logs.WordLog;
import dev.tacit.stm.internal.setup.Domain;
import dev.tacit.stm.internal.turns.Turn;
import dev.tacit.stm.spi.Memory;
import dev.tacit.stm.spi.Protocol;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The heap as one attempt sees it: the read and write barriers, and the nesting of blocks. {@link
 * Sandbox} guards its edge, and {@link Txn} adds the life cycle.
 *
 * <p>An attempt runs in one of three modes, which its {@link Turn} decides.
 *
 * <pre>
 *            reads                       writes
 *   LOGGED   through the engine          buffered in {@link #writes}
 *   SOLO     straight from the heap      buffered in {@link #writes}
 *   IN_PLACE straight from the heap      to the heap; {@link #writes} keeps the old values
 * </pre>
 *
 * In every mode a read counts only if the turn is still live after it. Objects that the attempt
 * made are written in place; if an outer block made them, {@link #trail} keeps the old values.
 *
 * <p>Only the owning thread touches these fields. The ones that each transaction sets are
 * primitives, since storing a reference costs a garbage collector's barrier.
 */
public abstract class HeapView {
  static final int LOGGED = 0;
  static final int SOLO = 1;
  static final int IN_PLACE = 2;

  @SuppressWarnings("StaticAssignmentOfThrowable") // It has no stack trace and no state.
  static final AbortedError ABORTED = new AbortedError();

  private static final long ALL = -1;
  private static final long[] NO_MARKS = {};

  // What a nested block saves in `marks` about its parent.
  private static final int WRITES_MARK = 0;
  private static final int TRAIL_MARK = 1;
  private static final int BIRTH_MARK = 2;
  private static final int HOOKS_MARK = 3;
  private static final int MARK_SIZE = 4;

  public final KeyLog reads = new KeyLog();
  final WordLog writes = new WordLog();
  public final FreshObjects fresh = new FreshObjects();
  final Domain domain;
  final EngineLink link;
  public final Protocol protocol;

  /** The number of open blocks; zero between attempts. */
  int depth;

  int mode = LOGGED;
  Turn turn = Turn.NONE;

  /** A filter of the addresses that cannot be read straight from the heap. */
  private long detour = ALL;

  /** Why the attempt is aborted, or null while it lives. */
  @Nullable AbortCause doom;

  /** Whether accesses must stop by {@link #attend}: the attempt is aborted, or being watched. */
  private boolean attended;

  /** Whether the transaction has done anything that the shortest way out of it would miss. */
  boolean eventful;

  @Nullable Hooks hooks;
  @Nullable SpinWatch watch;
  private @Nullable WordLog trail;
  private long[] marks = NO_MARKS;

  /** The birth of the first object that the innermost block made. */
  private long blockBirth;

  HeapView(Domain domain) {
    this.domain = domain;
    this.link = new EngineLink(this);
    this.protocol = domain.engine.newProtocol(link);
  }

  /** Moves the attempt to {@link #IN_PLACE}, or aborts it so that the next one starts there. */
  abstract void runAlone();

  abstract void checkWritableInPlace(Object base, long address);

  /** Tells whether a value just loaded from this address is the attempt's value of the word. */
  public final boolean isDirect(long address) {
    return (detour & WordLog.filterBit(address)) == 0 && turn.isLive();
  }

  /** Tells whether all the values just loaded, with plain loads too, are the attempt's values. */
  public final boolean readsAreDirect() {
    VarHandle.acquireFence(); // Keeps those loads ahead of the turn's.
    return detour == 0 && turn.isLive();
  }

  /** Reads a word of bits. */
  public final long readBits(Object base, long address) {
    int entry = findPending(base, address);
    long bits =
        entry >= 0
            ? writes.bits(entry)
            : isTracked(base) ? protocol.readBits(base, address) : Memory.loadBits(base, address);
    afterRead(base, address, bits, null);
    return bits;
  }

  /** Reads a reference. */
  public final @Nullable Object readRef(Object base, long address) {
    int entry = findPending(base, address);
    Object ref =
        entry >= 0
            ? writes.ref(entry)
            : isTracked(base) ? protocol.readRef(base, address) : Memory.loadRef(base, address);
    afterRead(base, address, 0, ref);
    return ref;
  }

  private int findPending(Object base, long address) {
    return mode == IN_PLACE ? -1 : writes.find(base, address);
  }

  private boolean isTracked(Object base) {
    return mode == LOGGED && !fresh.isRecent(base);
  }

  private void afterRead(Object base, long address, long bits, @Nullable Object ref) {
    checkTurn();
    if (attended) {
      attend().onRead(base, address, bits, ref);
    }
  }

  /** Writes a word of bits, already narrowed to its width. */
  public final void writeBits(Object base, long address, long bits) {
    write(base, address, bits, null);
  }

  /** Writes a reference. */
  public final void writeRef(Object base, long address, @Nullable Object ref) {
    write(base, address, 0, ref);
  }

  public final void write(Object base, long address, long bits, @Nullable Object ref) {
    noteEffect();
    long birth = fresh.birthOf(base);
    if (birth == FreshObjects.SHARED && mode != IN_PLACE) {
      buffer(base, address, bits, ref);
      return;
    }
    if (birth == FreshObjects.SHARED) {
      checkWritableInPlace(base, address);
      writes.remember(base, address);
    } else if (birth < blockBirth) {
      trail().remember(base, address);
    }
    HeapAccess.store(base, address, bits, ref);
  }

  private void buffer(Object base, long address, long bits, @Nullable Object ref) {
    int found = writes.find(base, address);
    if (found < 0 && mode == LOGGED) {
      link.openForWrite(base, address);
    }
    detour |= WordLog.filterBit(address);
    writes.put(found, base, address, bits, ref);
    if (writes.size() > domain.budget) {
      runAlone();
    }
  }

  /** Changes a word that an outer block wrote, past the undo of the blocks inside it. */
  public final void amend(Object base, long address, Object ref) {
    if (mode == IN_PLACE || fresh.birthOf(base) != FreshObjects.SHARED) {
      HeapAccess.store(base, address, 0, ref);
    } else {
      writes.set(writes.find(base, address), 0, ref);
    }
  }

  /** Returns the log that records writes to this object. */
  public final WordLog logOf(Object base) {
    return fresh.birthOf(base) == FreshObjects.SHARED ? writes : trail();
  }

  /** Notes that the attempt made this object. */
  public final void allocated(Object object) {
    fresh.add(object);
  }

  /** Tells whether the innermost block made this object, so that it may be written unlogged. */
  public final boolean isPrivate(Object object) {
    noteEffect();
    return fresh.birthOf(object) >= blockBirth;
  }

  /** Notes that the attempt did something after which a loop may go differently. */
  public final void noteEffect() {
    if (attended) {
      attend().onEffect();
    }
  }

  @SuppressWarnings("NullAway") // An attempt that is attended and alive has a watch.
  private SpinWatch attend() {
    checkAlive();
    return watch;
  }

  public final void checkAlive() {
    if (doom != null) {
      throw ABORTED;
    }
  }

  final void checkTurn() {
    if (!turn.isLive()) {
      throw abort(AbortCause.TURN);
    }
  }

  /** Aborts the attempt for good: whatever its code does next, it cannot commit. */
  final AbortedError abort(AbortCause cause) {
    if (doom == null) {
      doom = cause;
    }
    eventful = true;
    attended = true;
    detour = ALL;
    return ABORTED;
  }

  /** Sets the barriers' shortcuts after a change to the mode, the doom or the watch. */
  final void route() {
    attended = doom != null || (watch != null && watch.isWatching());
    detour = attended || mode == LOGGED ? ALL : mode == SOLO ? writes.filter() : 0;
  }

  public final Hooks hooks() {
    if (hooks == null) {
      eventful = true;
      hooks = new Hooks();
    }
    return hooks;
  }

  private WordLog trail() {
    if (trail == null) {
      trail = new WordLog();
    }
    return trail;
  }

  /** Opens a nested block. */
  final void enterBlock() {
    int mark = (depth - 1) * MARK_SIZE;
    if (mark == marks.length) {
      marks = Arrays.copyOf(marks, Math.max(MARK_SIZE, 2 * mark));
    }
    marks[mark + WRITES_MARK] = writes.enterBlock();
    marks[mark + TRAIL_MARK] = trail == null ? 0 : trail.enterBlock();
    marks[mark + BIRTH_MARK] = blockBirth;
    marks[mark + HOOKS_MARK] = hooks == null ? 0 : hooks.size();
    blockBirth = fresh.nextBirth();
    depth++;
  }

  /** Allocates all that {@link #mergeBlock} needs, so that it cannot fail half-way. */
  final void prepareMerge() {
    writes.prepareMerge();
    if (trail != null) {
      trail.prepareMerge();
    }
  }

  /** Closes a nested block and keeps its effects. */
  final void mergeBlock() {
    int mark = leaveBlock();
    writes.mergeBlock((int) marks[mark + WRITES_MARK], mode == IN_PLACE);
    if (trail != null) {
      trail.mergeBlock((int) marks[mark + TRAIL_MARK], true);
      dropTrailAtTop(trail);
    }
  }

  /** Closes a nested block and undoes it. What it read stays in the read log. */
  final void undoBlock() {
    long born = blockBirth;
    int mark = leaveBlock();
    undoInPlaceWrites();
    writes.dropBlock((int) marks[mark + WRITES_MARK]);
    if (trail != null) {
      for (int entry = trail.size() - 1; entry >= trail.floor(); entry--) {
        if (fresh.birthOf(trail.base(entry)) < born) {
          trail.store(entry);
        }
      }
      trail.dropBlock((int) marks[mark + TRAIL_MARK]);
      dropTrailAtTop(trail);
    }
    if (hooks != null) {
      hooks.undoFrom((int) marks[mark + HOOKS_MARK]);
    }
  }

  private int leaveBlock() {
    depth--;
    int mark = (depth - 1) * MARK_SIZE;
    blockBirth = marks[mark + BIRTH_MARK];
    return mark;
  }

  /** The outermost block never undoes a fresh object. */
  private void dropTrailAtTop(WordLog finished) {
    if (depth == 1) {
      finished.clear();
    }
  }

  /** Restores the shared words that the innermost block wrote in place. */
  final void undoInPlaceWrites() {
    if (mode == IN_PLACE) {
      for (int entry = writes.size() - 1; entry >= writes.floor(); entry--) {
        writes.store(entry);
      }
    }
  }

  /** Forgets the buffered writes of a solo attempt that has stored them. */
  final void clearSoloWrites() {
    writes.clear();
    detour = 0;
  }

  /** Returns all buffers to the pool, between attempts. */
  final void giveBackLogs() {
    reads.giveBack();
    writes.giveBack();
    link.giveBackLogs();
    trail = null;
    marks = NO_MARKS;
  }
}
