package dev.tacit.dstm;

import dev.tacit.stm.spi.Attempt;
import dev.tacit.stm.spi.Engine;
import dev.tacit.stm.spi.Options;
import dev.tacit.stm.spi.Protocol;
import dev.tacit.stm.toolkit.HelpingSteal;
import dev.tacit.stm.toolkit.VersionTable;

/** The object-based engine, {@code engine=dstm}. {@link DstmProtocol} has the algorithm. */
public final class DstmEngine implements Engine, VersionTable.Source {
  /** An object needs one bucket where it needs several orecs. */
  private static final int ORECS_PER_BUCKET = 4;

  private static final int SMALL_TABLE = 1024;

  @SuppressWarnings("NullAway.Init") // Set by start.
  private LocatorTable table;

  private boolean nonblocking;

  /** For the service loader. */
  public DstmEngine() {}

  @Override
  public String name() {
    return "dstm";
  }

  @Override
  public String defaultManager() {
    return "karma";
  }

  /** Whoever picks this engine wants its eager conflicts and its managers, given any rival. */
  @Override
  public Turns turns() {
    return Turns.WHEN_ALONE;
  }

  @Override
  public void start(Options options) {
    int orecs = options.orecs();
    nonblocking = options.nonblocking();
    // A steal takes a whole bucket, and finds its words by their key.
    table =
        new LocatorTable(
            Math.max(Math.min(orecs, SMALL_TABLE), orecs / ORECS_PER_BUCKET), !nonblocking);
  }

  @Override
  public Protocol newProtocol(Attempt attempt) {
    return new DstmProtocol(attempt, table, nonblocking ? new HelpingSteal(table::guard) : null);
  }

  @Override
  public VersionTable versions() {
    return table.versions;
  }
}
