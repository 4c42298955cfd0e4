package dev.tacit.bench.peers;

import dev.tacit.bench.core.Transfers;
import java.util.List;
import java.util.stream.Stream;

/** The bank on another STM. */
public final class PeerBank<T, I> extends Transfers {
  private final Peer<T, ?, I> stm;
  private final List<I> accounts;

  public PeerBank(Peer<T, ?, I> stm) {
    this.stm = stm;
    this.accounts = Stream.generate(stm::newInt).limit(ACCOUNTS).toList();
  }

  @Override
  protected void transfer(int from, int to, int amount) {
    I source = accounts.get(from);
    I target = accounts.get(to);
    stm.update(
        tx -> {
          stm.add(tx, source, -amount);
          stm.add(tx, target, amount);
          return true;
        });
  }

  @Override
  protected int balance(int account) {
    return stm.inspect(tx -> stm.getInt(tx, accounts.get(account)));
  }
}
