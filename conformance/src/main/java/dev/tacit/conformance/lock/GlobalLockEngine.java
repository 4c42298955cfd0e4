package dev.tacit.conformance.lock;

import dev.tacit.stm.spi.Address;
import dev.tacit.stm.spi.Attempt;
import dev.tacit.stm.spi.Engine;
import dev.tacit.stm.spi.Memory;
import dev.tacit.stm.spi.Options;
import dev.tacit.stm.spi.Protocol;
import dev.tacit.stm.spi.ReadLog;
import dev.tacit.stm.spi.WriteSet;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * About the smallest engine that conforms, {@code engine=global-lock}: one sequence lock for the
 * whole heap. A commit holds it while it writes back, and so aborts every attempt that has read
 * anything. A body never holds it, or a stalled body would hold everyone up.
 */
public final class GlobalLockEngine implements Engine {
  /** Odd while a commit holds the lock. Each commit adds two. */
  private final AtomicLong sequence = new AtomicLong();

  /** For the service loader. */
  public GlobalLockEngine() {}

  @Override
  public String name() {
    return "global-lock";
  }

  @Override
  public String defaultManager() {
    return "aggressive"; // A holder of the lock cannot be aborted, so there is nothing to decide.
  }

  @Override
  public void start(Options options) {
    if (options.nonblocking()) {
      throw new IllegalArgumentException("engine=global-lock blocks; drop nonblocking=true");
    }
  }

  @Override
  public Protocol newProtocol(Attempt attempt) {
    return new LockProtocol(attempt);
  }

  private final class LockProtocol implements Protocol {
    private final Attempt attempt;

    /** The even value of the sequence at which all of this attempt's reads hold. */
    private long snapshot;

    LockProtocol(Attempt attempt) {
      this.attempt = attempt;
    }

    @Override
    @SuppressWarnings("ThreadPriorityCheck") // The lock's holder may need this processor.
    public void begin() {
      for (snapshot = sequence.get(); snapshot % 2 != 0; snapshot = sequence.get()) {
        Thread.yield();
      }
    }

    @Override
    public long readBits(Object base, long address) {
      long bits = Memory.loadBits(base, address);
      confirm(base, address);
      return bits;
    }

    @Override
    public @Nullable Object readRef(Object base, long address) {
      Object ref = Memory.loadRef(base, address);
      confirm(base, address);
      return ref;
    }

    private void confirm(Object base, long address) {
      attempt.reads().addUnlessRepeated(key(base, address), snapshot);
      validate();
    }

    @Override
    public void validate() {
      if (sequence.get() != snapshot) {
        throw conflict();
      }
    }

    @Override
    public void commit(WriteSet writes) {
      if (!sequence.compareAndSet(snapshot, snapshot + 1)) {
        throw conflict();
      }
      try {
        writes.writeBack();
      } finally {
        sequence.set(snapshot + 2);
      }
    }

    /** Nothing tells which word changed, so diagnostics get a guess: the last one read. */
    private Error conflict() {
      ReadLog reads = attempt.reads();
      return attempt.conflict(reads.size() == 0 ? 0 : reads.key(reads.size() - 1));
    }

    @Override
    public void end() {}

    /** Conflicts need no keys here, but a commit should wake only the waiters that it concerns. */
    @Override
    public int key(Object base, long address) {
      return (System.identityHashCode(base) + (int) Address.offset(address)) & ReadLog.MAX_KEY;
    }
  }
}
