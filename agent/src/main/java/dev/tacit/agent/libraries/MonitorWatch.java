package dev.tacit.agent.libraries;

import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.logs.FreshObjects;
import dev.tacit.stm.internal.logs.UndoLog;
import dev.tacit.stm.internal.platform.Warnings;
import dev.tacit.stm.internal.txn.Txn;
import dev.tacit.stm.spi.Address;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Notices when plain code loses an update to an object that it shares, under a monitor, with a
 * transaction. The monitor is free again before the transaction stores or undoes its writes, so it
 * does not guard them.
 *
 * <p>The watch keeps a few of the words that the attempt wrote under monitors, with the values that
 * the heap had while it held them. A word that has changed since, but not by a transaction, was
 * written by plain code. That is reported only when the attempt goes on to store over it.
 */
final class MonitorWatch implements UndoLog.EntryVisitor {
  private static final int MAX_WORDS = 8;
  private static final Set<String> REPORTED = ConcurrentHashMap.newKeySet();

  private static final class Word {
    final Object monitor;
    final Object base;
    final long address;
    long bits;
    @Nullable Object ref;

    /** The size of the undo log when the value was taken. */
    int undoSize;

    boolean isDisturbed;
    boolean isAtRisk;

    Word(Object monitor, Object base, long address) {
      this.monitor = monitor;
      this.base = base;
      this.address = address;
    }
  }

  private final Txn tx;
  private final List<Word> words = new ArrayList<>();
  private final List<Word> lost = new ArrayList<>();

  /** The monitor that is being released. */
  private @Nullable Object releasing;

  MonitorWatch(Txn tx) {
    this.tx = tx;
  }

  void afterTaking(Object monitor) {
    for (int i = 0; i < words.size(); i++) {
      if (words.get(i).monitor == monitor) {
        compare(words.get(i));
      }
    }
  }

  /** The logs had these sizes when the monitor was taken. */
  void beforeReleasing(Object monitor, int undoStart, int redoStart) {
    releasing = monitor;
    tx.undo.forEachEntry(undoStart, tx.undo.size(), this);
    for (int entry = redoStart; entry < tx.redo.size(); entry++) {
      visit(tx.redo.base(entry), tx.redo.address(entry), null);
    }
    releasing = null;
    for (int i = 0; i < words.size(); i++) {
      if (words.get(i).monitor == monitor) {
        take(words.get(i));
      }
    }
  }

  /** Watches a word if there is room. A field says more than an element, so it may replace one. */
  @Override
  public void visit(Object base, long address, @Nullable Object old) {
    int element = -1;
    for (int i = 0; i < words.size(); i++) {
      Word word = words.get(i);
      if (word.base == base && word.address == address) {
        return;
      }
      element = Address.isElement(word.address) && !word.isDisturbed ? i : element;
    }
    boolean isFull = words.size() == MAX_WORDS;
    if (releasing == null
        || (isFull && (element < 0 || Address.isElement(address)))
        || tx.fresh.glanceAt(base) != FreshObjects.SHARED) {
      return;
    }
    tx.remindEscort();
    if (isFull) {
      words.remove(element);
    }
    words.add(new Word(releasing, base, address));
  }

  /** This may run on the thread of a rival that evicts the attempt, so it only takes notes. */
  void beforeExchange(int from) {
    for (int i = 0; i < words.size(); i++) {
      Word word = words.get(i);
      compare(word);
      if (word.isDisturbed
          && lost.size() < MAX_WORDS
          && tx.undo.hasSince(from, word.base, word.address)
          && tx.fresh.birthOf(word.base) == FreshObjects.SHARED) {
        lost.add(word);
      }
    }
  }

  void afterExchange() {
    for (int i = 0; i < words.size(); i++) {
      take(words.get(i));
    }
  }

  /** Had a rival changed a word that a logged attempt has read, the write-back would fail. */
  void beforeWriteBack(boolean hasReadLog) {
    for (int i = 0; i < words.size(); i++) {
      Word word = words.get(i);
      compare(word);
      word.isAtRisk =
          word.isDisturbed
              && tx.redo.find(word.base, word.address) >= 0
              && (!hasReadLog || wasRead(word));
    }
  }

  void afterWriteBack() {
    for (int i = 0; i < words.size(); i++) {
      Word word = words.get(i);
      if (word.isAtRisk) {
        lost.add(word);
      }
      word.isAtRisk = false;
      word.isDisturbed = false;
      take(word);
    }
  }

  /** Forgets the words, since the undo log will no longer tell which the attempt has written. */
  void forgetWords() {
    words.clear();
  }

  void endAttempt() {
    words.clear();
    if (!lost.isEmpty()) {
      try {
        report(lost.get(0).monitor);
      } finally {
        lost.clear();
      }
    }
  }

  private void report(Object monitor) {
    String owner =
        monitor instanceof Class<?> type
            ? "class " + type.getName()
            : "a " + monitor.getClass().getName();
    Set<String> names = new TreeSet<>();
    for (Word word : lost) {
      if (word.monitor == monitor) {
        names.add(HeapAccess.describe(word.base, word.address));
      }
    }
    if (REPORTED.add(owner + names)) {
      Warnings.warn(
          "plain code and a transaction both wrote "
              + String.join(", ", names)
              + " under the monitor of "
              + owner
              + ", and an update may be lost: a transaction commits or undoes its writes after it"
              + " has released the monitor. Use that object only in transactions, or only outside"
              + " them and from Stm.afterCommit.");
    }
  }

  private void take(Word word) {
    word.bits = HeapAccess.bits(word.base, word.address);
    word.ref = HeapAccess.ref(word.base, word.address);
    word.undoSize = tx.undo.size();
  }

  private void compare(Word word) {
    if (!word.isDisturbed
        && (HeapAccess.bits(word.base, word.address) != word.bits
            || HeapAccess.ref(word.base, word.address) != word.ref)) {
      word.isDisturbed = !tx.undo.hasSince(word.undoSize, word.base, word.address);
    }
  }

  private boolean wasRead(Word word) {
    int key = tx.protocol.key(word.base, word.address);
    for (int entry = 0; entry < tx.reads.size(); entry++) {
      if (tx.reads.key(entry) == key) {
        return true;
      }
    }
    return false;
  }
}
