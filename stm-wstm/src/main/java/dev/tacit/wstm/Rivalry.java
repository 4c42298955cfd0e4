package dev.tacit.wstm;

import dev.tacit.stm.spi.Attempt;
import dev.tacit.stm.toolkit.Commit;
import dev.tacit.stm.toolkit.Pause;
import dev.tacit.stm.toolkit.Stealing;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.wstm.Descriptor.Status;
import org.jspecify.annotations.Nullable;

/**
 * Gets one thread past the owner of an orec.
 *
 * <ul>
 *   <li>An <b>active</b> owner is aborted when the contention manager says so.
 *   <li>An <b>aborted</b> owner is evicted. It first gets a moment to leave by itself, since only
 *       it knows the version to put back, and a new one would fail the orec's readers.
 *   <li>A <b>committed</b> owner is helped and robbed, if the engine is nonblocking. With safe
 *       hand-off it is awaited: the rival could not return before the owner's last store anyway,
 *       and by helping it would add late stores of its own for others to wait for.
 * </ul>
 */
final class Rivalry {
  private static final int GRACE_ROUNDS = 16;

  private final Attempt attempt;
  private final OrecTable orecs;
  private final @Nullable Stealing stealing;

  Rivalry(Attempt attempt, OrecTable orecs, @Nullable Stealing stealing) {
    this.attempt = attempt;
    this.orecs = orecs;
    this.stealing = stealing;
  }

  /**
   * Returns the orec at an instant when it has no owner.
   *
   * @param self the caller's owner word, if it is acquiring; it does not own this orec
   */
  Orec awaitUnowned(int key, long self) {
    long enemy = OrecWord.NOBODY;
    int tries = 0;
    int rounds = 0;
    while (true) {
      Orec orec = orecs.load(key);
      if (!orec.isOwned()) {
        return orec;
      }
      if (self != OrecWord.NOBODY && orecs.descriptorOf(self).statusOf(self) != Status.ACTIVE) {
        throw attempt.defeated(orecs.descriptorOf(self).lostKey);
      }
      if (orec.owner() != enemy) {
        attempt.overtaken(key);
        enemy = orec.owner();
        tries = 0;
        rounds = 0;
      }
      Descriptor descriptor = orecs.descriptorOf(enemy);
      switch (descriptor.statusOf(enemy)) {
        case ACTIVE -> {
          if (attempt.contend(descriptor.manager(), ++tries)) {
            Step.ABORT_ENEMY.reach();
            descriptor.lostKey = key;
            descriptor.decide(enemy, Status.ABORTED);
          }
        }
        case ABORTED -> passAborted(orec, rounds++);
        case COMMITTED -> passCommitted(orec, rounds++);
        case GONE -> {}
      }
    }
  }

  private static void passAborted(Orec orec, int round) {
    if (round < GRACE_ROUNDS) {
      Pause.round(round);
    } else {
      Step.STEAL.reach();
      orec.evict(orec.links());
    }
  }

  private void passCommitted(Orec orec, int round) {
    if (stealing == null) {
      Step.AWAIT_STORES.reach();
      Pause.round(round);
      return;
    }
    Commit victim = orec.commit();
    if (victim != null) {
      stealing.rob(attempt.slot(), orec.key(), orec, victim);
    }
  }
}
