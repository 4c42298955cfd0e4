package dev.tacit.wstm;

import dev.tacit.stm.toolkit.Commit;
import dev.tacit.stm.toolkit.Guard;
import dev.tacit.stm.toolkit.Links;
import dev.tacit.stm.toolkit.Stealing;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.stm.toolkit.WordValue;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The merge-and-redo steal of Harris and Fraser.
 *
 * <p>Nobody helps, and write-back is plain stores. A stealer merges the victim's entries under the
 * orec, and the victim stays counted in it. While it is, each commit under that orec merges its own
 * entries too, and redoes all the merged ones; so does the victim when it wakes. The entries grow
 * to every word written under the orec during a stall.
 *
 * <p>The original keeps the entries in the stealer's descriptor and the count in a double-wide
 * orec. Java has no such CAS, so both live in the orec's {@link Links}: a counted thread has a link
 * on each word that it must redo.
 */
final class MergingSteal extends Stealing {
  /**
   * The identity under which this thread redoes others' entries; null in that identity itself. A
   * guest's links are never passed on, so they end soon after the stall, as quiesce requires.
   */
  private final @Nullable MergingSteal guest;

  MergingSteal(IntFunction<Guard> guards) {
    this(guards, new MergingSteal(guards, null));
  }

  private MergingSteal(IntFunction<Guard> guards, @Nullable MergingSteal guest) {
    super(guards);
    this.guest = guest;
  }

  @Override
  protected void writeBack(Commit own) {
    own.forEach((word, key) -> word.store());
    VarHandle.fullFence(); // Or settle could read these stores back before others see them.
  }

  @Override
  protected void release(int key, Commit own) {
    MergingSteal redoer = Objects.requireNonNull(guest);
    for (Guard guard = guard(key); guard.isOwnedBy(own); guard = guard(key)) {
      Links links = merged(guard.links(), own.under(key));
      for (Stealing victim : victims(links)) {
        links = links.with(redoer, links.heldBy(victim));
      }
      Step.RELEASE.reach();
      if (guard.disown(own, links)) {
        break;
      }
    }
    settle(key);
    redoer.settle(key);
  }

  @Override
  protected void steal(int key, Guard seen, Commit victim) {
    List<WordValue> words = victim.under(key);
    Step.STEAL.reach();
    seen.disown(victim, merged(seen.links(), words).with(victim.author(), words));
  }

  /** Adds a commit's entries to those that each stalled victim must redo. */
  private static Links merged(Links links, List<WordValue> words) {
    Links result = links.repinned(words);
    for (Stealing victim : victims(links)) {
      result = result.with(victim, words);
    }
    return result;
  }

  private static List<Stealing> victims(Links links) {
    return links.isEmpty()
        ? List.of()
        : links.holders().stream().filter(each -> ((MergingSteal) each).guest != null).toList();
  }
}
