package dev.tacit.stm.toolkit;

import java.util.List;
import java.util.function.IntFunction;

/**
 * The helping steal of Marathe and Scott, with their LL/SC emulated by CAS and links.
 *
 * <p>A rival that meets a committed owner stores the owner's words for it, then takes the key. The
 * paper makes each store conditional: load-link the word, check the owner, store-conditional. A CAS
 * cannot stand in for that. A thread that stalls before its CAS from 0 to 1 may wake after others
 * have set the word to 1 and back, and its CAS then lands on committed state.
 *
 * <p>So the reservation lives in the guard, and a late store is made harmless instead:
 *
 * <ol>
 *   <li>To own a key is to have an implicit link on one's words under it.
 *   <li>A helper links itself to the victim's words before it stores.
 *   <li>The steal turns the victim's implicit link into an explicit one.
 *   <li>A read of a linked word takes its pin. A commit updates the pin as it releases.
 *   <li>A thread {@linkplain #settle repairs} its words before it drops its links.
 * </ol>
 *
 * A guard thus pins only the words that a stalled thread was itself about to store.
 */
public final class HelpingSteal extends Stealing {
  /** Works on the guards that this function loads. */
  public HelpingSteal(IntFunction<Guard> guards) {
    super(guards);
  }

  @Override
  protected void writeBack(Commit own) {
    own.forEach((word, key) -> storeConditional(key, word, own));
  }

  @Override
  protected void release(int key, Commit own) {
    for (Guard guard = guard(key); guard.isOwnedBy(own); guard = guard(key)) {
      Step.RELEASE.reach();
      if (guard.disown(own, guard.links().repinned(own.under(key)))) {
        break;
      }
    }
    settle(key);
  }

  @Override
  protected void steal(int key, Guard seen, Commit victim) {
    List<WordValue> words = victim.under(key);
    Step.LINK.reach();
    if (!seen.relink(seen.links().with(this, words))) {
      return;
    }
    for (WordValue word : words) {
      storeConditional(key, word, victim);
    }
    for (Guard guard = guard(key); guard.isOwnedBy(victim); guard = guard(key)) {
      Step.STEAL.reach();
      if (guard.disown(victim, guard.links().with(victim.author(), words))) {
        break;
      }
    }
    settle(key);
  }

  /** Repeats load, check and CAS until the word is right or the commit has lost the key. */
  private void storeConditional(int key, WordValue word, Commit commit) {
    while (true) {
      WordValue seen = word.reload();
      if (seen.hasSameValue(word) || !guard(key).isOwnedBy(commit)) {
        return;
      }
      word.replace(seen);
    }
  }
}
