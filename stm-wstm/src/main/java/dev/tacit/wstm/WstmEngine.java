package dev.tacit.wstm;

import dev.tacit.stm.spi.Attempt;
import dev.tacit.stm.spi.Engine;
import dev.tacit.stm.spi.Options;
import dev.tacit.stm.spi.Protocol;
import dev.tacit.stm.toolkit.Guard;
import dev.tacit.stm.toolkit.HelpingSteal;
import dev.tacit.stm.toolkit.Stealing;
import dev.tacit.stm.toolkit.VersionTable;
import java.util.function.IntFunction;

/** The word-based engine, {@code engine=wstm}. {@link WstmProtocol} has the algorithm. */
public sealed class WstmEngine implements Engine, VersionTable.Source permits MergeEngine {
  @SuppressWarnings("NullAway.Init") // Set by start.
  private OrecTable orecs;

  private boolean nonblocking;

  /** For the service loader. */
  public WstmEngine() {}

  @Override
  public String name() {
    return "wstm";
  }

  @Override
  public final String defaultManager() {
    return "polite";
  }

  @Override
  public final Turns turns() {
    return Turns.WHEN_FASTER;
  }

  @Override
  public final void start(Options options) {
    orecs = new OrecTable(options.orecs());
    nonblocking = options.nonblocking();
  }

  @Override
  public final Protocol newProtocol(Attempt attempt) {
    return new WstmProtocol(attempt, orecs, nonblocking ? newStealing(orecs::load) : null);
  }

  @Override
  public final VersionTable versions() {
    return orecs.words;
  }

  @Override
  public final boolean ignoresOpenings() {
    return true;
  }

  Stealing newStealing(IntFunction<Guard> guards) {
    return new HelpingSteal(guards);
  }

  /** Returns how many words are pinned for stalled threads now. Benchmarks sample this. */
  public final int pinnedWords() {
    return orecs.pinnedWords();
  }
}
