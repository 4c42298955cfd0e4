package released;

import dev.tacit.stm.spi.*;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.ReentrantLock;

/** Versions by stripe, one lock for commits, and a validation at every read. It uses only spi. */
public final class StripedEngine implements Engine {
  static volatile boolean hasCommitted;

  private final ReentrantLock committing = new ReentrantLock();

  /** Odd while a commit stores under the key. */
  private AtomicLongArray versions;

  @Override
  public String name() {
    return "striped";
  }

  @Override
  public String defaultManager() {
    return "polite";
  }

  @Override
  public Turns turns() {
    return Turns.valueOf(System.getProperty("striped.turns"));
  }

  @Override
  public void start(Options options) {
    versions = new AtomicLongArray(options.orecs());
  }

  @Override
  public Protocol newProtocol(Attempt attempt) {
    ReadLog reads = attempt.reads();
    return new Protocol() {
      @Override
      public void begin() {}

      @Override
      public long readBits(Object base, long address) {
        log(key(base, address));
        long bits = Memory.loadBits(base, address);
        validate();
        return bits;
      }

      @Override
      public Object readRef(Object base, long address) {
        log(key(base, address));
        Object ref = Memory.loadRef(base, address);
        validate();
        return ref;
      }

      private void log(int key) {
        long version;
        while ((version = versions.get(key)) % 2 != 0) {
          Thread.yield();
        }
        reads.addUnlessRepeated(key, version);
      }

      @Override
      public void validate() {
        for (int entry = 0; entry < reads.size(); entry++) {
          if (versions.get(reads.key(entry)) != reads.version(entry)) {
            throw attempt.conflict(reads.key(entry));
          }
        }
      }

      @Override
      public void commit(WriteSet writes) {
        attempt.opened(writes.size());
        committing.lock();
        try {
          validate();
          advance(writes, 0);
          writes.writeBack();
          advance(writes, 1);
          hasCommitted = true;
        } finally {
          committing.unlock();
        }
      }

      private void advance(WriteSet writes, int parity) {
        for (int entry = 0; entry < writes.size(); entry++) {
          int key = key(writes.base(entry), writes.address(entry));
          if (versions.get(key) % 2 == parity) {
            versions.incrementAndGet(key);
          }
        }
      }

      @Override
      public void end() {}

      @Override
      public int key(Object base, long address) {
        int hash = System.identityHashCode(base) + (int) Address.offset(address);
        return hash & (versions.length() - 1);
      }
    };
  }
}
