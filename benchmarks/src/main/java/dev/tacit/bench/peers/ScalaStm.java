package dev.tacit.bench.peers;

import org.jspecify.annotations.Nullable;
import scala.concurrent.stm.InTxn;
import scala.concurrent.stm.Ref;
import scala.concurrent.stm.Ref$;
import scala.concurrent.stm.TxnExecutor;
import scala.concurrent.stm.TxnUnknown$;
import scala.math.Numeric;
import scala.reflect.ClassTag$;

/** ScalaSTM, by the calls that scalac emits for {@code atomic { implicit tx => ref += 1 }}. */
public final class ScalaStm implements Peer<InTxn, Ref<Object>, Ref<Object>> {
  private static final TxnExecutor ATOMIC = TxnExecutor.defaultAtomic();
  private static final Numeric<Object> INTS = Numeric.IntIsIntegral$.MODULE$;

  @Override
  public boolean update(Body<InTxn> body) {
    return ATOMIC.apply(body, TxnUnknown$.MODULE$);
  }

  @Override
  public Ref<Object> newRef(@Nullable Object value) {
    return Ref$.MODULE$.apply(value, ClassTag$.MODULE$.AnyRef());
  }

  @Override
  public @Nullable Object get(InTxn tx, Ref<Object> ref) {
    return ref.get(tx);
  }

  @Override
  public void set(InTxn tx, Ref<Object> ref, @Nullable Object value) {
    ref.set(value, tx);
  }

  @Override
  public Ref<Object> newInt() {
    return Ref$.MODULE$.apply(0);
  }

  @Override
  public int getInt(InTxn tx, Ref<Object> ref) {
    return (Integer) ref.get(tx);
  }

  @Override
  public void add(InTxn tx, Ref<Object> ref, int change) {
    ref.$plus$eq(change, tx, INTS);
  }
}
