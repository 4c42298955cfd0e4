package dev.tacit.stm.internal.snapshots;

import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.logs.FreshObjects;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The block of one snapshot, which may write only what it has made.
 *
 * <p>The exceptions are the words that reads write: a <em>cache</em>, such as the field in which a
 * map keeps its view of the values, and <em>scratch</em>. A real change may begin as the filling of
 * a cache does. So the block <em>gives up</em> what it puts in a cache, and may then only fill that
 * object's null fields. The caches are emptied again when a write or call is refused, and when the
 * block ends. What they held stays whole, since the block's result may lead to it.
 */
public final class ReadOnlyBlock {
  /** Tells which words a read may write. Only the agent can. */
  public interface Caches {
    /**
     * Tells whether a read may fill the word, if it is null.
     *
     * @param isCached whether the object is itself in a cache that the block has filled
     */
    boolean isCache(Object base, long address, boolean isCached);

    /** Tells whether nothing but reads ever write the word. */
    boolean isScratch(Object base, long address);

    /** Returns what the fields or elements of an object refer to. */
    List<@Nullable Object> referencesOf(Object object);

    /** Tells whether the object has no birth even if it is new, since it cannot be written. */
    boolean isUntracked(Object object);
  }

  /** The heap, as the block's transaction sees it. */
  public interface View {
    boolean isNull(Object base, long address);

    void setNull(Object base, long address);
  }

  private record Word(Object base, long address) {
    String describe() {
      return HeapAccess.describe(base, address);
    }
  }

  private static volatile @Nullable Caches caches;

  /** The snapshot around this one. */
  public final @Nullable ReadOnlyBlock outer;

  public final int depth;

  private final View view;
  private final FreshObjects fresh;
  private final long firstBirth;

  /** The filled caches of objects that outlast the block. */
  private final List<Word> filled = new ArrayList<>();

  /** The births of what has been given up, each with the cache that leads to it, if one does. */
  private final Map<Long, @Nullable Word> givenUp = new HashMap<>();

  /** The untracked objects whose parts have been given up. */
  private @Nullable Set<Object> passed;

  /** Whether a field of a cached object has been filled: to finish it, or to begin a change. */
  private boolean hasFilledCached;

  /** The cache whose object a refusal may have left half changed. */
  private @Nullable Word spoiled;

  public ReadOnlyBlock(
      @Nullable ReadOnlyBlock outer, int depth, View view, FreshObjects fresh, long firstBirth) {
    this.outer = outer;
    this.depth = depth;
    this.view = view;
    this.fresh = fresh;
    this.firstBirth = firstBirth;
  }

  public static void recognize(Caches known) {
    caches = known;
  }

  /**
   * Throws unless the block owns the object, or a read may make this write.
   *
   * @param ref what is written, if that is a reference
   */
  public void checkWrite(Object base, long address, @Nullable Object ref) {
    long birth = fresh.birthOf(base);
    if (birth >= firstBirth && !hasGivenUp(birth)) {
      return;
    }
    Word holder = givenUp.get(birth);
    Caches known = caches;
    if (known != null
        && ref != null
        && known.isCache(base, address, holder != null)
        && view.isNull(base, address)) {
      Word cache = new Word(base, address);
      if (holder == null) {
        filled.add(cache);
      } else {
        hasFilledCached = true;
      }
      giveUp(ref, cache);
    } else if (known == null || !known.isScratch(base, address)) {
      if (holder != null && hasFilledCached) {
        spoiled = holder;
      }
      throw refusal(cannotWrite(holder == null ? new Word(base, address) : holder));
    }
  }

  /** Returns the exception for a call of plain code, which would not see the instant. */
  public IllegalStateException refuseCall(String call) {
    return refusal(
        "A snapshot cannot call "
            + call
            + ", which may write shared state and cannot be shown the past. Return what the call"
            + " needs and make it afterwards, or mark a method @NonTransactional if it touches"
            + " nothing that transactions write");
  }

  private static String cannotWrite(Word word) {
    return "A snapshot cannot write "
        + word.describe()
        + ", since it did not make that object. Build the result in new objects and return it, or"
        + " use Stm.atomic";
  }

  private IllegalStateException refusal(String message) {
    emptyCaches();
    return new IllegalStateException(message);
  }

  /** Counts as shared a value that outlasts the block, with the parts of it that the block made. */
  public void share(Object value) {
    giveUp(value, null);
  }

  private void giveUp(Object value, @Nullable Word holder) {
    Caches known = Objects.requireNonNull(caches);
    List<@Nullable Object> parts = new ArrayList<>();
    parts.add(value);
    while (!parts.isEmpty()) {
      Object part = parts.remove(parts.size() - 1);
      if (part == null) {
        continue;
      }
      long birth = fresh.birthOf(part);
      if (birth >= firstBirth && !hasGivenUp(birth)) {
        givenUp.put(birth, holder);
        parts.addAll(known.referencesOf(part));
      } else if (birth == FreshObjects.SHARED && known.isUntracked(part) && pass(part)) {
        parts.addAll(known.referencesOf(part));
      }
    }
    fresh.exempt = null;
  }

  private boolean pass(Object untracked) {
    if (passed == null) {
      passed = Collections.newSetFromMap(new IdentityHashMap<>());
    }
    return passed.add(untracked);
  }

  /** Tells whether the object with this birth counts as shared, although the block made it. */
  public boolean hasGivenUp(long birth) {
    return !givenUp.isEmpty() && givenUp.containsKey(birth);
  }

  /** Follows a body that has returned. Throws if its result may show a change that is half made. */
  public void finish() {
    if (spoiled != null) {
      throw refusal(cannotWrite(spoiled) + ". Catching this refusal does not save the snapshot");
    }
    emptyCaches();
  }

  private void emptyCaches() {
    for (Word cache : filled) {
      view.setNull(cache.base(), cache.address());
    }
  }
}
