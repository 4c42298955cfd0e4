package dev.tacit.stm.internal.logs;

import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.platform.StackReserve;
import dev.tacit.stm.spi.Address;
import java.lang.ref.WeakReference;
import java.lang.reflect.Array;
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

  private static final int FIRST_PAGE = 16;
  private static final int LARGEST_PAGE = 1024;

  /** A run of elements this short is cheaper to save one by one than to copy. */
  private static final int SHORT_RANGE = 16;

  /** An entry takes as much memory as about this many copied elements. */
  private static final int ELEMENTS_PER_ENTRY = 4;

  private static final long FIRST_COMPACTION = 1 << 17;

  /** The page that takes the next entry. */
  public UndoPage page = new UndoPage(null, 0);

  /** The pages beyond those that an idle log keeps, until the garbage collector wants them. */
  private @Nullable WeakReference<UndoPage> spare;

  private long copiedElements;
  private long nextCompaction = FIRST_COMPACTION;

  public int size() {
    return page.first + page.size();
  }

  /** A closed log refuses {@link UndoPage#tryAdd}, which sends each write to its slow path. */
  public void setOpen(boolean open) {
    page.setOpen(open);
  }

  /** Saves the word's value in the heap. */
  public void save(Object base, long address) {
    add(base, address, HeapAccess.bits(base, address), HeapAccess.ref(base, address));
  }

  /** Saves a run of elements, whose words are of this kind. */
  public void saveRange(Object array, int kind, int start, int length) {
    if (length <= SHORT_RANGE) {
      for (int i = 0; i < length; i++) {
        save(array, HeapAccess.element(kind, start + i));
      }
      return;
    }
    Object copy = Array.newInstance(array.getClass().getComponentType(), length);
    System.arraycopy(array, start, copy, 0, length);
    add(array, HeapAccess.element(kind, start) | UndoPage.RANGE, start, copy);
    copiedElements += length;
  }

  /** Adds an entry, whether the log is open or not. */
  public void add(Object base, long address, long bits, @Nullable Object ref) {
    if (page.size() == page.capacity()) {
      turnTo(pageAfter(page));
    }
    boolean open = page.isOpen();
    page.setOpen(true);
    page.tryAdd(base, address, bits, ref);
    page.setOpen(open);
  }

  /** Appends some of another log's entries. */
  public void addAll(UndoLog other, int from, int to) {
    for (UndoPage source = other.pageOf(from);
        source != null && source.first < to;
        source = source.next) {
      source.spellOutBases();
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
      each.spellOutBases();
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
      Object base = this;
      for (int entry = 0; entry < each.size(); entry++) {
        base = each.base(entry, base);
        if (wanted.test(each.address(entry) & ~UndoPage.RANGE)) {
          for (int word = 0, length = each.length(entry); word < length; word++) {
            visitor.visit(base, each.addressOf(entry, word));
          }
        }
      }
    }
  }

  /** Tells whether any entry's address passes the test. */
  public boolean hasAny(LongPredicate wanted) {
    for (UndoPage each = page; each != null; each = each.previous) {
      for (int entry = 0; entry < each.size(); entry++) {
        if (wanted.test(each.address(entry) & ~UndoPage.RANGE)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Tells whether the log has the word. This reads all of it. */
  public boolean contains(Object base, long address) {
    boolean[] found = {false};
    forEach(
        other -> Address.kind(other) == Address.kind(address),
        (otherBase, other) -> found[0] |= otherBase == base && other == address);
    return found[0];
  }

  /** Tells whether the log has grown enough for a {@link #compact} to be worth its cost. */
  public boolean isBloated() {
    return weight() >= nextCompaction;
  }

  /** From this entry on, keeps only the oldest value of each word of an object born before then. */
  public void compact(int from, FreshObjects fresh, long born) {
    long before = weight();
    UndoLog kept = new UndoLog();
    WordSet seen = new WordSet();
    for (UndoPage each = pageOf(from); each != null; each = each.next) {
      each.spellOutBases();
      for (int entry = Math.max(0, from - each.first); entry < each.size(); entry++) {
        kept.addUnseen(each, entry, seen, fresh, born);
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

  @SuppressWarnings("NullAway") // A range has a copy.
  private void addUnseen(UndoPage source, int entry, WordSet seen, FreshObjects fresh, long born) {
    Object base = source.base(entry);
    long address = source.address(entry);
    if (address >= 0) {
      if (seen.add(base, address) && fresh.birthOf(base) < born) {
        add(base, address, source.bits(entry), source.ref(entry));
      }
    } else if (fresh.birthOf(base) < born) {
      int from = size();
      int length = source.length(entry);
      Object copy = source.ref(entry);
      for (int word = 0; word < length; word++) {
        long element = source.addressOf(entry, word);
        long saved = HeapAccess.element(Address.kind(address), word);
        if (seen.add(base, element) && size() - from <= length / ELEMENTS_PER_ENTRY) {
          add(base, element, HeapAccess.bits(copy, saved), HeapAccess.ref(copy, saved));
        }
      }
      if (size() - from
          > length / ELEMENTS_PER_ENTRY) { // So much of it is new that the copy is smaller.
        truncate(from);
        add(base, address, source.bits(entry), copy);
        copiedElements += length;
      }
    }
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
    page.exempt = null;
    if (page.first == 0) {
      page.truncate(0);
    } else {
      clearPages();
    }
    copiedElements = 0;
    nextCompaction = FIRST_COMPACTION;
  }

  private void clearPages() {
    truncate(0);
    UndoPage last = page;
    while (last.next != null && last.capacity() < LARGEST_PAGE) {
      last = last.next;
    }
    last.next = null;
  }

  private long weight() {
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
    other.setOpen(page.isOpen());
    other.exempt = page.exempt;
    page.exempt = null;
    page = other;
  }
}
