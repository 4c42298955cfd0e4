package dev.tacit.dstm;

import dev.tacit.stm.spi.ContentionManager;
import dev.tacit.stm.toolkit.Commit;
import dev.tacit.stm.toolkit.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** One attempt that has opened objects for writing, as its locators show it. Never reused. */
final class Writer {
  private static final int ACTIVE = 0;
  private static final int COMMITTED = 1;
  private static final int ABORTED = 2;
  private static final VarHandle STATUS =
      Handles.field(MethodHandles.lookup(), Writer.class, "status", int.class);

  final ContentionManager manager;

  private volatile int status;

  /** Plain: written before the CAS that commits, and read only after the status shows that. */
  private @Nullable Commit newVersions;

  /** The key over which a rival aborted this writer. Racy, as it only serves diagnostics. */
  private int lostKey;

  Writer(ContentionManager manager) {
    this.manager = manager;
  }

  boolean isActive() {
    return status == ACTIVE;
  }

  boolean isCommitted() {
    return status == COMMITTED;
  }

  /** The one CAS that makes every new version current. */
  boolean commit(@Nullable Commit forHelpers) {
    newVersions = forHelpers;
    return STATUS.compareAndSet(this, ACTIVE, COMMITTED);
  }

  void abort(int key) {
    if (isActive()) {
      lostKey = key;
      STATUS.compareAndSet(this, ACTIVE, ABORTED);
    }
  }

  int lostKey() {
    return lostKey;
  }

  /** Returns the new versions, if this writer has committed and may be helped. */
  @Nullable Commit committed() {
    return isCommitted() ? newVersions : null;
  }
}
