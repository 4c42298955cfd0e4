package dev.tacit.stm.internal.logs;

import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.platform.StackReserve;
import java.lang.ref.WeakReference;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The old values of the words that an attempt has written in place, oldest first.
 *
 * <p>Adding looks nothing up, so a word may have many entries, and an object that the attempt made
 * may have some. That is sorted out in the rare cases that need it: when a block is undone, and
 * when the log has grown large. The log has exactly the words that were written, and never their
 * neighbours, which plain code may own.
 */
public final class UndoLog {
  /** Receives the words of a log. */
  public interface Visitor {
    void visit(Object base, long address);
  }

  /** Receives the entries of a log, with the old reference or {@link SavedRange} of each. */
  public interface EntryVisitor {
    void visit(Object base, long address, @Nullable Object old);
  }

  /** Receives words with their old values. */
  public interface ValueVisitor {
    void visit(Object base, long address, long bits, @Nullable Object ref);
  }

  /** Chooses among the entries of a log. */
  public interface Filter {
    boolean test(Object base, long address);
  }

  /** A loop may {@linkplain SavedRange#cut cut} this many of the newest ranges. A power of two. */
  public static final int OPEN_RANGES = 4;

  private static final int FIRST_PAGE = 16;
  private static final int LARGEST_PAGE = 1024;

  /** A run of elements this short is cheaper to save one by one than to copy. */
  private static final int SHORT_RANGE = 4;

  /** An entry takes as much memory as about this many copied elements. */
  private static final int ELEMENTS_PER_ENTRY = 4;

  /** A log this heavy is compacted even if it shows no sign of repeating itself. */
  private static final long HEAVY = Runtime.getRuntime().maxMemory() / 512;

  private static final long FIRST_COMPACTION = Math.min(1 << 20, HEAVY);

  /** The page that takes the next entry. */
  public UndoPage page = new UndoPage(null, 0);

  /** The pages beyond those that an idle log keeps, until the garbage collector wants them. */
  private @Nullable WeakReference<UndoPage> spare;

  private @Nullable Ranges ranges;
  private boolean open = true;

  /** Whether more than the first page may need clearing. */
  private boolean grown;

  private int stride = LARGEST_PAGE;
  private long copiedElements;
  private long nextCompaction = FIRST_COMPACTION;

  public int size() {
    return page.first + page.size();
  }

  /** A closed log refuses {@link UndoPage#tryAdd}, which sends each write to its slow path. */
  public void setOpen(boolean now) {
    open = now;
    page.setOpen(now);
  }

  /** Forgets which ranges need no saving, since a block starts or is undone. */
  public void changeBlock() {
    if (ranges != null) {
      ranges.forgetNewest();
    }
  }

  /** Tells whether any of about the last few thousand entries is of this object. */
  public boolean hasLately(Object base) {
    for (UndoPage each = page;
        each != null && size() - each.first <= 4 * LARGEST_PAGE;
        each = each.previous) {
      for (int entry = 0; entry < each.size(); entry++) {
        if (each.base(entry) == base) {
          return true;
        }
      }
    }
    return false;
  }

  /** Tells whether the newest entry is of this object. */
  public boolean endsWith(Object base) {
    return page.size() > 0 && page.base(page.size() - 1) == base;
  }

  /**
   * Hears whether a write that took the slow path was spared its entry. If so the next will soon
   * take it too, and otherwise ever later. So a loop over an attempt's own arrays logs a word of
   * each.
   */
  public void pace(boolean spared) {
    stride = spared ? 1 : Math.min(2 * stride, LARGEST_PAGE);
    if (open && stride < LARGEST_PAGE) {
      grown = true;
      page.admit(stride);
    }
  }

  /** Saves the word's value in the heap. */
  public void save(Object base, long address) {
    add(base, address, HeapAccess.bits(base, address), HeapAccess.ref(base, address));
  }

  /** Saves a run of elements, whose words are of this kind. Only a long run has a range. */
  public SavedRange saveRange(Object array, int kind, int from, int to) {
    if (to - from <= SHORT_RANGE) {
      for (int index = from; index < to; index++) {
        save(array, HeapAccess.element(kind, index));
      }
      return SavedRange.NONE;
    }
    if (ranges == null) {
      ranges = new Ranges();
    }
    if (ranges.covers(array, from, to)) {
      return SavedRange.NONE;
    }
    grown = true;
    SavedRange range = ranges.save(array, kind, from, to);
    add(array, range);
    ranges.remember(range);
    return range;
  }

  void add(Object array, SavedRange range) {
    copiedElements += range.length();
    add(array, range.addressOf(0) | UndoPage.RANGE, 0, range);
  }

  /** Adds an entry, whether the log is open or not. */
  public void add(Object base, long address, long bits, @Nullable Object ref) {
    if (page.size() == page.capacity()) {
      turnTo(pageAfter(page));
    }
    page.setOpen(true);
    page.tryAdd(base, address, bits, ref);
    page.setOpen(open);
  }

  /** Appends some of another log's entries. */
  public void addAll(UndoLog other, int from, int to) {
    for (UndoPage source = other.pageOf(from);
        source != null && source.first < to;
        source = source.next) {

      for (int entry = Math.max(0, from - source.first);
          entry < Math.min(source.size(), to - source.first);
          entry++) {
        add(source.base(entry), source.address(entry), source.bits(entry), source.ref(entry));
      }
    }
  }

  /**
   * Takes back the writes from this entry on, newest first, except those to objects born since
   * then. The entries are left with the new values, for {@link #reapply}.
   */
  public void revert(int from, FreshObjects fresh, long born) {
    for (UndoPage each = page;
        each != null && each.first + each.size() > from;
        each = each.previous) {

      for (int entry = each.size() - 1; entry >= Math.max(0, from - each.first); entry--) {
        if (fresh.birthOf(each.base(entry)) < born) {
          each.exchange(entry);
        }
      }
    }
  }

  /** Makes the writes to shared words again, after a {@link #revert} of them all. */
  public void reapply(FreshObjects fresh) {
    for (UndoPage each = pageOf(0); each != null; each = each.next) {
      for (int entry = 0; entry < each.size(); entry++) {
        if (fresh.birthOf(each.base(entry)) == FreshObjects.SHARED) {
          each.exchange(entry);
        }
      }
    }
  }

  /** Visits the words whose addresses pass the test, in no order and perhaps more than once. */
  public void forEach(LongPredicate wanted, Visitor visitor) {
    for (UndoPage each = page; each != null; each = each.previous) {

      for (int entry = 0; entry < each.size(); entry++) {

        if (wanted.test(each.address(entry) & ~UndoPage.RANGE)) {
          SavedRange range = each.range(entry);
          if (range == null) {
            visitor.visit(each.base(entry), each.address(entry));
          } else {
            for (int index = range.from; index < range.to; index++) {
              visitor.visit(each.base(entry), range.addressOf(index));
            }
          }
        }
      }
    }
  }

  /** Visits these entries, oldest first. A range has the address of its first element. */
  public void forEachEntry(int from, int to, EntryVisitor visitor) {
    for (UndoPage each = pageOf(from); each != null && each.first < to; each = each.next) {
      for (int entry = Math.max(0, from - each.first);
          entry < Math.min(each.size(), to - each.first);
          entry++) {
        visitor.visit(each.base(entry), each.address(entry) & ~UndoPage.RANGE, each.ref(entry));
      }
    }
  }

  /** Visits each word of each entry, oldest first. */
  public void forEachOldValue(ValueVisitor visitor) {
    for (UndoPage each = pageOf(0); each != null; each = each.next) {
      for (int entry = 0; entry < each.size(); entry++) {
        SavedRange range = each.range(entry);
        if (range == null) {
          visitor.visit(each.base(entry), each.address(entry), each.bits(entry), each.ref(entry));
        } else {
          range.forEachOldValue(visitor);
        }
      }
    }
  }

  /** From this entry on, forgets those that pass the test. */
  public void removeIf(int from, Filter unwanted) {
    UndoLog kept = new UndoLog();
    for (UndoPage each = pageOf(from); each != null; each = each.next) {
      for (int entry = Math.max(0, from - each.first); entry < each.size(); entry++) {
        if (!unwanted.test(each.base(entry), each.address(entry) & ~UndoPage.RANGE)) {
          kept.add(each.base(entry), each.address(entry), each.bits(entry), each.ref(entry));
        }
      }
    }
    truncate(from);
    addAll(kept, 0, kept.size());
    changeBlock();
  }

  /** Tells whether the word has this entry or a later one. */
  public boolean hasSince(int from, Object base, long address) {
    for (UndoPage each = pageOf(from); each != null; each = each.next) {
      for (int entry = Math.max(0, from - each.first); entry < each.size(); entry++) {
        if (each.has(entry, base, address)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Tells whether any entry's address passes the test. */
  public boolean hasAny(LongPredicate wanted) {
    for (UndoPage each = page; each != null; each = each.first == 0 ? null : each.previous) {
      for (int entry = 0; entry < each.size(); entry++) {
        if (wanted.test(each.address(entry) & ~UndoPage.RANGE)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns how many entries the word has. This reads the whole log. */
  public int count(Object base, long address) {
    int count = 0;
    for (UndoPage each = page; each != null; each = each.previous) {
      for (int entry = 0; entry < each.size(); entry++) {
        count += each.has(entry, base, address) ? 1 : 0;
      }
    }
    return count;
  }

  private boolean latestWordRepeats() {
    UndoPage latest = pageOf(size() - 1);
    int entry = latest.size() - 1;
    return count(latest.base(entry), latest.address(entry)) != 1;
  }

  /** Tells whether a {@link #compact} is worth its cost, which is a hash of each object. */
  public boolean isBloated() {
    if (weight() < nextCompaction) {
      return false;
    }
    if (weight() >= HEAVY || 2L * size() < weight() || latestWordRepeats()) {
      return true;
    }
    nextCompaction = 2 * weight();
    return false;
  }

  /** From this entry on, keeps only the oldest value of each word of an object born before then. */
  public void compact(int from, FreshObjects fresh, long born) {
    long before = weight();
    Compaction compaction = new Compaction(ranges, fresh, born);
    UndoLog kept = compaction.kept;
    for (UndoPage each = pageOf(from); each != null; each = each.next) {

      for (int entry = Math.max(0, from - each.first); entry < each.size(); entry++) {
        compaction.offer(each, entry);
      }
    }
    UndoPage last = page;
    while (last.first + last.capacity() < from + kept.size()) {
      last = pageAfter(last); // First, so that a full heap cannot strike with entries missing.
    }
    StackReserve.reserve();
    truncate(from);
    addAll(kept, 0, kept.size());
    copiedElements = kept.copiedElements;
    nextCompaction =
        weight() + (2 * weight() > before ? 4 : 1) * Math.max(FIRST_COMPACTION, weight());
  }

  /** Forgets the entries from this one on. */
  public void truncate(int size) {
    while (page.first > size && page.previous != null) {
      page.truncate(0);
      turnTo(page.previous);
    }
    page.truncate(Math.min(page.size(), size - page.first));
  }

  /** Empties the log, so that it keeps no object alive. */
  public void clear() {
    if (grown) {
      clearGrown();
    } else {
      page.truncate(0);
    }
  }

  /** Tells whether {@link #clear} would have nothing to do. */
  public boolean isClear() {
    return !grown && page.size() == 0;
  }

  private void clearGrown() {
    truncate(0);
    if (ranges != null) {
      ranges.clear();
    }
    copiedElements = 0;
    nextCompaction = FIRST_COMPACTION;
    grown = false;
    stride = LARGEST_PAGE;
    page.setOpen(open);
    UndoPage last = page;
    while (last.next != null && last.capacity() < LARGEST_PAGE) {
      last = last.next;
    }
    last.next = null;
  }

  /** Returns the size in memory, counted in entries. */
  public long weight() {
    return size() + copiedElements / ELEMENTS_PER_ENTRY;
  }

  private UndoPage pageOf(int entry) {
    UndoPage each = page;
    while (each.first > entry && each.previous != null) {
      each = each.previous;
    }
    return each;
  }

  private UndoPage pageAfter(UndoPage full) {
    UndoPage next = full.next;
    if (next == null) {
      next = spare == null ? null : spare.get();
      if (next == null || next.previous != full) {
        next =
            new UndoPage(full, Math.min(LARGEST_PAGE, Math.max(FIRST_PAGE, 4 * full.capacity())));
        if (full.capacity() == LARGEST_PAGE && full.first < LARGEST_PAGE) {
          spare = new WeakReference<>(next);
        }
      }
      full.next = next;
    }
    return next;
  }

  private void turnTo(UndoPage other) {
    other.setOpen(open);

    page = other;
    grown |= other.first > 0;
  }
}
