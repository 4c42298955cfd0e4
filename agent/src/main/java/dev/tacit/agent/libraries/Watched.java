package dev.tacit.agent.libraries;

import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.txn.Txn;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The words that a {@link MonitorWatch} has in view. A few are found without hashing anything. */
final class Watched {
  private static final int MAX_WORDS = 1 << 13;
  private static final int MAX_UNINDEXED = 32;

  /** A word, with the value that the heap had when the attempt last knew all about it. */
  static final class Word {
    final Object monitor;
    final Object base;
    final long address;

    /** The written word that is lost if this one changes: itself, or one that it leads to. */
    Word stake = this;

    /** Whether something else than the attempt has changed it. */
    boolean isDisturbed;

    private long bits;
    private @Nullable Object ref;

    // The sizes of the logs when the value was taken.
    private int undoSize;
    private int readsSize;

    private Word(Object monitor, Object base, long address) {
      this.monitor = monitor;
      this.base = base;
      this.address = address;
    }

    void take(Txn tx) {
      if (!isDisturbed) {
        bits = HeapAccess.bits(base, address);
        ref = HeapAccess.ref(base, address);
        undoSize = tx.undo.size();
        readsSize = tx.reads.size();
      }
    }

    void compare(Txn tx) {
      if (!isDisturbed
          && (HeapAccess.bits(base, address) != bits || HeapAccess.ref(base, address) != ref)) {
        isDisturbed = !tx.undo.hasSince(undoSize, base, address);
        take(tx);
      }
    }

    /** Tells whether a logged attempt had read it by then, so that no rival may change it. */
    boolean wasRead(Txn tx) {
      int key = tx.protocol.key(base, address);
      for (int entry = Math.min(readsSize, tx.reads.size()) - 1; entry >= 0; entry--) {
        if (tx.reads.key(entry) == key) {
          return true;
        }
      }
      return false;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Word word && word.base == base && word.address == address;
    }

    @Override
    public int hashCode() {
      return 31 * System.identityHashCode(base) + Long.hashCode(address);
    }
  }

  private final List<Word> words = new ArrayList<>();
  private @Nullable Map<Word, Word> index;

  int size() {
    return words.size();
  }

  Word get(int number) {
    return words.get(number);
  }

  @Nullable Word find(Object base, long address) {
    if (index != null) {
      return index.get(new Word(base, base, address));
    }
    for (int i = 0; i < words.size(); i++) {
      Word word = words.get(i);
      if (word.base == base && word.address == address) {
        return word;
      }
    }
    return null;
  }

  /** Adds a word that is not there yet. Returns null if there is no room. */
  @Nullable Word add(Object monitor, Object base, long address) {
    if (words.size() == MAX_WORDS) {
      return null;
    }
    Word word = new Word(monitor, base, address);
    words.add(word);
    if (words.size() > MAX_UNINDEXED) {
      if (index == null) {
        index = new HashMap<>();
      }
      for (int i = index.size(); i < words.size(); i++) {
        index.put(words.get(i), words.get(i));
      }
    }
    return word;
  }

  void clear() {
    words.clear();
    index = null;
  }
}
