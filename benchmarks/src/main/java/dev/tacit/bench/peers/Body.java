package dev.tacit.bench.peers;

import java.util.concurrent.Callable;
import org.multiverse.api.Txn;
import org.multiverse.api.callables.TxnBooleanCallable;
import scala.Function1;
import scala.concurrent.stm.InTxn;

/**
 * A transaction's body. It is each STM's own callback type, so that none pays for a wrapper.
 *
 * @param <T> the transaction
 */
@FunctionalInterface
@SuppressWarnings("unchecked") // Each STM calls only its own method, with its own T.
public interface Body<T> extends TxnBooleanCallable, Function1<InTxn, Boolean>, Callable<Boolean> {
  boolean run(T tx);

  @Override
  default boolean call(Txn multiverse) {
    return run((T) multiverse);
  }

  @Override
  default Boolean call() {
    return run((T) ClojureRefs.Implicit.TRANSACTION);
  }

  @Override
  default Boolean apply(InTxn scala) {
    return run((T) scala);
  }
}
