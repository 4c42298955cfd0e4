package dev.tacit.stm.internal.diagnostics;

import dev.tacit.stm.internal.Cell;
import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.logs.RedoLog;
import dev.tacit.stm.spi.Address;
import dev.tacit.stm.spi.Protocol;
import dev.tacit.stm.spi.WriteSet;
import dev.tacit.stm.toolkit.Pause;
import org.jspecify.annotations.Nullable;

/**
 * Finds plain writes that race with a transaction. It stands in front of an engine's protocol, and
 * remembers the value of each word that the attempt reads or is about to write. If one has changed,
 * and the attempt is valid even so, then no transaction changed it.
 *
 * <p>A hand-off is never taken for a race, since the commit that hands an object over makes invalid
 * every attempt that could still reach it.
 */
public final class RaceWatch implements Protocol {
  /** Hears of a race, if the attempt's turn is still on. It may throw to end the attempt. */
  public interface Listener {
    void raced(String field);

    /** Tells whether the attempt made the object, and so writes it in place. */
    boolean hasMade(Object base);
  }

  /** One validation in this many pauses first, so that a write has more time to land. */
  private static final int PAUSE_EVERY = 8;

  private static final long PAUSE_NANOS = 20_000;

  private final Protocol engine;
  private final Listener listener;
  private final RedoLog seen = new RedoLog();
  private int validations;
  private boolean looking;

  public RaceWatch(Protocol engine, Listener listener) {
    this.engine = engine;
    this.listener = listener;
  }

  @Override
  public void begin() {
    engine.begin();
  }

  @Override
  public long readBits(Object base, long address) {
    long bits = engine.readBits(base, address);
    remember(base, address, bits, null);
    return bits;
  }

  @Override
  public @Nullable Object readRef(Object base, long address) {
    Object ref = engine.readRef(base, address);
    remember(base, address, 0, ref);
    return ref;
  }

  @Override
  public void openForWrite(Object base, long address) {
    if (Address.kind(address) == Address.REF) {
      readRef(base, address);
    } else {
      readBits(base, address);
    }
    engine.openForWrite(base, address);
  }

  @Override
  public void validate() {
    look();
    engine.validate();
  }

  @Override
  public void commit(WriteSet writes) {
    look();
    engine.commit(writes);
  }

  @Override
  public void end() {
    seen.clear();
    engine.end();
  }

  @Override
  public int key(Object base, long address) {
    return engine.key(base, address);
  }

  private void remember(Object base, long address, long bits, @Nullable Object ref) {
    if (mayRace(base, address, bits == 0 && ref == null) && seen.find(base, address) < 0) {
      seen.put(-1, base, address, bits, ref);
    }
  }

  /**
   * The JDK fills its caches with no synchronization, and its concurrent classes bring their own.
   */
  private static boolean mayRace(Object base, long address, boolean isBlank) {
    Class<?> type = base instanceof Class<?> owner ? owner : base.getClass();
    return !Address.isVolatile(address)
        && !(base instanceof Cell)
        && !type.getPackageName().startsWith("java.util.concurrent")
        && !(isBlank && type.getClassLoader() == null && !Address.isElement(address));
  }

  private void look() {
    if (looking || seen.size() == 0) {
      return; // A listener validates before it throws.
    }
    if (++validations % PAUSE_EVERY == 0) {
      Pause.nanos(PAUSE_NANOS);
    }
    looking = true;
    try {
      lookAt(false); // A field's name tells more than an array's type.
      lookAt(true);
    } finally {
      looking = false;
    }
  }

  private void lookAt(boolean elements) {
    for (int entry = 0; entry < seen.size(); entry++) {
      Object base = seen.base(entry);
      long address = seen.address(entry);
      if (Address.isElement(address) == elements
          && differs(entry, HeapAccess.bits(base, address), HeapAccess.ref(base, address))
          && !listener.hasMade(base)) {
        confirm(entry, base, address);
      }
    }
  }

  /**
   * The heap may show a commit that is under way, or a stalled one's late store. The engine knows.
   */
  private void confirm(int entry, Object base, long address) {
    boolean isRef = Address.kind(address) == Address.REF;
    long bits = isRef ? 0 : engine.readBits(base, address);
    Object ref = isRef ? engine.readRef(base, address) : null;
    if (differs(entry, bits, ref)) {
      engine.validate();
      seen.set(entry, bits, ref);
      listener.raced(HeapAccess.describe(base, address));
    }
  }

  private boolean differs(int entry, long bits, @Nullable Object ref) {
    return bits != seen.bits(entry) || ref != seen.ref(entry);
  }
}
