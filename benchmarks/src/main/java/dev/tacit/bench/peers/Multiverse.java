package dev.tacit.bench.peers;

import org.jspecify.annotations.Nullable;
import org.multiverse.api.IsolationLevel;
import org.multiverse.api.TxnExecutor;
import org.multiverse.api.TxnFactoryBuilder;
import org.multiverse.stms.gamma.GammaStm;
import org.multiverse.stms.gamma.transactionalobjects.GammaTxnInteger;
import org.multiverse.stms.gamma.transactionalobjects.GammaTxnRef;
import org.multiverse.stms.gamma.transactions.GammaTxn;

/**
 * Multiverse, through its concrete classes and reused executors that learn a transaction's size.
 */
public final class Multiverse implements Peer<GammaTxn, GammaTxnRef<Object>, GammaTxnInteger> {
  private final GammaStm stm = new GammaStm();
  private final TxnExecutor updates;
  private final TxnExecutor queries = builder().setReadonly(true).newTxnExecutor();

  /** Uses its default, snapshot isolation, unless write skew would break the structure. */
  public Multiverse(boolean serializable) {
    IsolationLevel level = serializable ? IsolationLevel.Serializable : IsolationLevel.Snapshot;
    updates = builder().setIsolationLevel(level).newTxnExecutor();
  }

  private TxnFactoryBuilder builder() {
    return stm.newTxnFactoryBuilder()
        .setSpeculative(true)
        .setDirtyCheckEnabled(false)
        .setBlockingAllowed(false)
        .setMaxRetries(Integer.MAX_VALUE);
  }

  @Override
  public boolean update(Body<GammaTxn> body) {
    return updates.execute(body);
  }

  @Override
  public boolean query(Body<GammaTxn> body) {
    return queries.execute(body);
  }

  @Override
  public GammaTxnRef<Object> newRef(@Nullable Object value) {
    return new GammaTxnRef<>(stm, value);
  }

  @Override
  public @Nullable Object get(GammaTxn tx, GammaTxnRef<Object> ref) {
    return ref.get(tx);
  }

  @Override
  public void set(GammaTxn tx, GammaTxnRef<Object> ref, @Nullable Object value) {
    ref.set(tx, value);
  }

  @Override
  public GammaTxnInteger newInt() {
    return new GammaTxnInteger(stm, 0);
  }

  @Override
  public int getInt(GammaTxn tx, GammaTxnInteger ref) {
    return ref.get(tx);
  }

  @Override
  public void add(GammaTxn tx, GammaTxnInteger ref, int change) {
    ref.incrementAndGet(tx, change);
  }
}
