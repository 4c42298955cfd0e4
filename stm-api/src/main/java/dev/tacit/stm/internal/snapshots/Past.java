package dev.tacit.stm.internal.snapshots;

import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.waiting.Topics;
import dev.tacit.stm.spi.Address;
import dev.tacit.stm.toolkit.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The values that words had at a snapshot's instant, for those that have been overwritten since.
 * Any writer adds to it, and none waits for another or for the reader.
 *
 * <p>Most words have not changed, and two filters tell the reader so without a search: one of the
 * {@linkplain Topics topics}, and one of the words. A writer sets them and keeps the value before
 * it stores, and the reader loads the word before it looks at them. So a reader that has met a new
 * value finds the old one.
 */
public final class Past {
  private static final VarHandle TOPICS =
      Handles.field(MethodHandles.lookup(), Past.class, "topics", long.class);
  private static final VarHandle PARTS = MethodHandles.arrayElementVarHandle(long[].class);
  private static final int FILTER_PARTS = 1024;

  static {
    // The first use of each handle links it, which a writer may lack the stack for.
    new Past().keep(new long[1], HeapAccess.element(Address.LONG, 0), 0, null);
  }

  final Thread reader = Thread.currentThread();

  private final long[] filter = new long[FILTER_PARTS];
  private final StretchTrie stretches = new StretchTrie();
  private volatile long topics;
  private volatile boolean served;
  private volatile boolean spoilt;
  private volatile boolean closed;

  // The reader

  /** Tells whether any word with this address may have changed. */
  public boolean mayHave(long address) {
    return (topics & topicBit(address)) != 0;
  }

  /** Tells whether this word may have, given the identity hash of its base. */
  public boolean mayHave(int hash, long address) {
    int place = place(hash, address);
    return ((filter[part(place)] >>> place) & 1) != 0;
  }

  /** Returns the word's value at the snapshot's instant, given what the heap has just shown. */
  public long bits(Object base, long address, long loaded) {
    Stretch kept = find(base, address);
    return kept == null ? loaded : kept.bits(address);
  }

  /** Acts as {@link #bits}, for a reference. */
  public @Nullable Object ref(Object base, long address, @Nullable Object loaded) {
    Stretch kept = find(base, address);
    return kept == null ? loaded : kept.ref(address);
  }

  private @Nullable Stretch find(Object base, long address) {
    if (!mayHave(address) || !mayHave(System.identityHashCode(base), address)) {
      return null;
    }
    Stretch stretch = stretches.find(base, address);
    if (spoilt) {
      throw new OutOfMemoryError(
          "The heap has no room for the old values that this snapshot needs. Make the heap larger,"
              + " or the snapshot shorter");
    }
    if (stretch == null || !stretch.has(address)) {
      return null;
    }
    String initialized = stretch.doubtedFor;
    if (initialized != null) {
      throw new IllegalStateException(
          "A snapshot cannot read "
              + HeapAccess.describe(base, address)
              + ", which a transaction in the initializer of "
              + initialized
              + " wrote after the snapshot began. Use that class once before the snapshot, or take the snapshot again");
    }
    return stretch;
  }

  /** Makes both filters answer yes for this word. */
  public void mark(Object base, long address) {
    int place = place(System.identityHashCode(base), address);
    PARTS.getAndBitwiseOr(filter, part(place), 1L << place);
    if (!mayHave(address)) {
      TOPICS.getAndBitwiseOr(this, topicBit(address));
    }
  }

  /** Tells whether a holder of the turn has kept values here, so that all later ones do. */
  public boolean isServed() {
    return served;
  }

  // The writers

  void noteServed() {
    if (!served) {
      served = true;
    }
  }

  /** Keeps the word's value, unless it has one here. It must have been loaded before the call. */
  void keep(Object base, long address, long bits, @Nullable Object ref) {
    put(stretchOf(base, address), base, address, bits, ref);
  }

  /** Keeps the values that these elements have in the heap. */
  void keep(Object array, int kind, int from, int to) {
    Stretch stretch = null;
    for (int index = from; index < to; index++) {
      long address = HeapAccess.element(kind, index);
      if (stretch == null || !stretch.covers(array, address)) {
        stretch = stretchOf(array, address);
      }
      if (stretch == null && closed) {
        return;
      }
      put(stretch, array, address, HeapAccess.bits(array, address), HeapAccess.ref(array, address));
    }
  }

  private void put(
      @Nullable Stretch stretch, Object base, long address, long bits, @Nullable Object ref) {
    if (stretch != null && !stretch.has(address)) {
      mark(base, address);
      stretch.put(address, bits, ref);
    }
  }

  /** A full heap costs the snapshot, and not the writer. */
  private @Nullable Stretch stretchOf(Object base, long address) {
    if (!closed && !spoilt) {
      try {
        return stretches.findOrAdd(base, address);
      } catch (OutOfMemoryError full) {
        spoilt = true;
        stretches.clear();
      }
    }
    if (!closed) {
      mark(base, address);
    }
    return null;
  }

  void close() {
    closed = true;
    stretches.clear(); // A long attempt may hold on to this.
  }

  boolean isClosed() {
    return closed;
  }

  private static long topicBit(long address) {
    return 1L << Topics.of(address);
  }

  private static int place(int hash, long address) {
    return hash + ((int) Address.offset(address) >>> 2);
  }

  private static int part(int place) {
    return (place >>> 6) & (FILTER_PARTS - 1);
  }
}
