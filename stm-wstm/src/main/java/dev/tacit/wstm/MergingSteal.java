package dev.tacit.wstm;

import dev.tacit.stm.internal.Step;
import dev.tacit.stm.internal.engine.Commit;
import dev.tacit.stm.internal.engine.Guard;
import dev.tacit.stm.internal.engine.Links;
import dev.tacit.stm.internal.engine.Stealing;
import dev.tacit.stm.internal.engine.Word;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The merge-and-redo steal of Harris and Fraser.
 *
 * <p>Nobody helps, and write-back is plain stores. A stealer merges the victim's entries under the
 * orec, and the victim stays counted in it. While anyone is counted, each commit under that orec
 * merges its own entries too. A thread that leaves first redoes all the merged entries, since its
 * late stores may have landed on any of them. So the entries grow to every word written under the
 * orec during a stall.
 *
 * <p>The original keeps the entries in the stealer's descriptor and the count in a double-wide
 * orec. Java has no such CAS, so both live in the orec's {@link Links}: every counted thread has a
 * link on every merged word.
 */
final class MergingSteal extends Stealing {
  MergingSteal(IntFunction<Guard> guards) {
    super(guards);
  }

  @Override
  protected void writeBack(Commit own) {
    own.forEach((word, key) -> word.store());
  }

  @Override
  protected void release(int key, Commit own) {
    for (Guard guard = guard(key); guard.isOwnedBy(own); guard = guard(key)) {
      Links links = guard.links();
      Step.RELEASE.reach();
      if (guard.disown(own, links.isEmpty() ? links : merged(links, key, own))) {
        break;
      }
    }
    settle(key);
  }

  @Override
  public void steal(int key, Guard seen, Commit victim) {
    Step.STEAL.reach();
    seen.disown(victim, merged(seen.links(), key, victim));
  }

  /** Counts the commit's author in, and adds its entries to those that all must redo. */
  private static Links merged(Links links, int key, Commit commit) {
    List<Word> words = commit.under(key);
    Links result = links.with(commit.author(), links.pins()).with(commit.author(), words);
    for (Stealing holder : links.holders()) {
      result = result.with(holder, words);
    }
    return result;
  }
}
