package dev.tacit.agent.libraries;

import dev.tacit.agent.classes.Layout;
import dev.tacit.agent.classes.Layout.Link;
import dev.tacit.agent.libraries.Watched.Word;
import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.logs.FreshObjects;
import dev.tacit.stm.internal.logs.UndoLog;
import dev.tacit.stm.internal.platform.Warnings;
import dev.tacit.stm.internal.txn.Txn;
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
 * <p>The watch keeps the words that the attempt wrote under monitors, with the values that the heap
 * had while it held them. A word that has changed since, but not by a transaction, was written by
 * plain code. That is reported only when the attempt goes on to store over it. The fields that lead
 * from a monitor to such a word are watched too: once plain code has grown a {@code Vector}, a
 * store to its former array is lost.
 *
 * <p>A write in place wipes out the trace of plain code's, so some words are also compared whenever
 * their monitor is taken again. To compare all would take time that grows with the square.
 */
final class MonitorWatch implements UndoLog.EntryVisitor {
  /** How many of the oldest words, and of the newest, are compared when a monitor is taken. */
  private static final int ENDS = 16;

  private static final int MAX_NAMED = 16;

  // How far the search for the fields that lead to a word goes.
  private static final int MAX_DEPTH = 3;
  private static final int MAX_STEPS = 32;

  private static final Set<String> REPORTED = ConcurrentHashMap.newKeySet();

  private static final ClassValue<Link[]> LINKS =
      new ClassValue<>() {
        @Override
        protected Link[] computeValue(Class<?> type) {
          List<Link> links = new ArrayList<>();
          for (Class<?> each = type; each != null; each = each.getSuperclass()) {
            if (Side.of(each) != Side.NEUTRAL || ProgramData.isContainer(each)) {
              links.addAll(Layout.of(each).references());
            }
          }
          return links.toArray(new Link[0]);
        }
      };

  private final Txn tx;
  private final Watched words = new Watched();
  private final List<Word> atRisk = new ArrayList<>();
  private final List<Word> lost = new ArrayList<>();

  /** The monitor that is being released. */
  private @Nullable Object releasing;

  private int stepsLeft;

  MonitorWatch(Txn tx) {
    this.tx = tx;
  }

  /** Looks at the oldest words, where a collection's counts are, and at the newest. */
  void afterTaking(Object monitor) {
    int size = words.size();
    for (int i = 0; i < size; i = i == ENDS - 1 ? Math.max(ENDS, size - ENDS) : i + 1) {
      if (words.get(i).monitor == monitor) {
        words.get(i).compare(tx);
      }
    }
  }

  /** The logs had these sizes when the monitor was taken. */
  void beforeReleasing(Object monitor, int undoStart, int redoStart) {
    int first = words.size();
    releasing = monitor;
    tx.undo.forEachEntry(undoStart, tx.undo.size(), this);
    for (int entry = redoStart; entry < tx.redo.size(); entry++) {
      visit(tx.redo.base(entry), tx.redo.address(entry), null);
    }
    releasing = null;
    int end = Math.min(words.size(), first + ENDS);
    for (int i = first; i < end; i++) {
      if (words.get(i).base != monitor) {
        stepsLeft = MAX_STEPS;
        watchLinks(monitor, monitor, MAX_DEPTH, first, end);
        break;
      }
    }
    if (words.size() > 0) {
      tx.undo.changeBlock(); // A saved range would hide the attempt's next writes to its elements.
    }
  }

  @Override
  public void visit(Object base, long address, @Nullable Object old) {
    if (releasing != null && tx.fresh.glanceAt(base) == FreshObjects.SHARED) {
      Word word = words.find(base, address);
      if (word == null) {
        tx.makeHistory();
        word = words.add(releasing, base, address);
      }
      if (word != null) {
        word.stake = word;
        word.take(tx);
      }
    }
  }

  /** Watches the fields that lead from the object to one of these words, and returns that word. */
  private @Nullable Word watchLinks(Object monitor, Object object, int depth, int first, int end) {
    Word reached = null;
    for (int i = first; i < end && reached == null; i++) {
      reached = words.get(i).base == object ? words.get(i) : null;
    }
    Link[] links = LINKS.get(object.getClass());
    for (int i = 0; depth > 0 && i < links.length && stepsLeft-- > 0; i++) {
      Object next = links[i].in(object);
      Word stake =
          next == null || next == monitor ? null : watchLinks(monitor, next, depth - 1, first, end);
      if (stake != null && !links[i].isFinal() && words.find(object, links[i].address()) == null) {
        Word link = words.add(monitor, object, links[i].address());
        if (link != null) {
          link.stake = stake;
          link.take(tx);
        }
      }
      reached = stake != null ? stake : reached;
    }
    return reached;
  }

  /** This and what follows it may run on the thread of a rival that evicts the attempt. */
  void compareAll() {
    for (int i = 0; i < words.size(); i++) {
      words.get(i).compare(tx);
    }
  }

  /** Follows {@link #compareAll}. */
  void beforeExchange(int from) {
    for (int i = 0; i < words.size() && lost.size() < MAX_NAMED; i++) {
      Word word = words.get(i);
      if (word.isDisturbed
          && isShared(word)
          && !lost.contains(word)
          && tx.undo.hasSince(from, word.stake.base, word.stake.address)) {
        lost.add(word);
      }
    }
  }

  void afterExchange() {
    for (int i = 0; i < words.size(); i++) {
      words.get(i).take(tx);
    }
  }

  @Nullable Object firstMonitor() {
    return words.size() == 0 ? null : words.get(0).monitor;
  }

  /** Had a rival changed a word that a logged attempt has read, the write-back would fail. */
  void beforeWriteBack(boolean hasReadLog) {
    compareAll();
    atRisk.clear();
    for (int i = 0; i < words.size() && atRisk.size() < MAX_NAMED; i++) {
      Word word = words.get(i);
      if (word.isDisturbed
          && isShared(word)
          && tx.redo.find(word.stake.base, word.stake.address) >= 0
          && (!hasReadLog || word.wasRead(tx))) {
        atRisk.add(word);
      }
    }
  }

  void afterWriteBack() {
    if (!atRisk.isEmpty()) {
      lost.addAll(atRisk);
      atRisk.clear();
    }
    for (int i = 0; i < words.size(); i++) {
      words.get(i).isDisturbed = false;
      words.get(i).take(tx);
    }
  }

  /** Forgets the words, since the undo log will no longer tell which the attempt has written. */
  void beforeCompaction() {
    words.clear();
  }

  void endAttempt() {
    words.clear();
    atRisk.clear();
    try {
      while (!lost.isEmpty()) {
        report(lost.get(0).monitor);
      }
    } finally {
      lost.clear();
    }
  }

  private boolean isShared(Word word) {
    return tx.fresh.birthOf(word.base) == FreshObjects.SHARED;
  }

  /** Takes this monitor's words out of the lost ones, and warns if any of them is news. */
  private void report(Object monitor) {
    String owner =
        monitor instanceof Class<?> type
            ? "class " + type.getName()
            : "a " + monitor.getClass().getName();
    Set<String> names = new TreeSet<>();
    boolean isNews = false;
    for (int i = lost.size() - 1; i >= 0; i--) {
      if (lost.get(i).monitor == monitor) {
        Word word = lost.remove(i);
        String name = HeapAccess.describe(word.base, word.address);
        names.add(name);
        isNews |= REPORTED.add(owner + " " + name);
      }
    }
    if (isNews) {
      Warnings.warn(
          "plain code changed "
              + String.join(", ", names)
              + " while a transaction had unfinished writes under the monitor of "
              + owner
              + ", and an update may be lost: a transaction commits or undoes its writes after it"
              + " has released the monitor. Use that object only in transactions, or only outside"
              + " them and from Stm.afterCommit.");
    }
  }
}
