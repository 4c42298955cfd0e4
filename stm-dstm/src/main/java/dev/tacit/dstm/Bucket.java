package dev.tacit.dstm;

import dev.tacit.stm.toolkit.Commit;
import dev.tacit.stm.toolkit.Links;
import org.jspecify.annotations.Nullable;

/** The locators and links under one key. Immutable, and compared by identity. */
final class Bucket {
  /** Stands for the null that the table holds where there is nothing. */
  static final Bucket EMPTY = new Bucket(null, Links.NONE);

  final @Nullable Locator locators;
  final Links links;

  /** The writer of every locator, if there is one such and no link. */
  private final @Nullable Writer sole;

  private Bucket(@Nullable Locator locators, Links links) {
    this.locators = locators;
    this.links = links;
    Writer first = locators == null ? null : locators.writer;
    this.sole = links.isEmpty() && Locator.firstForeign(locators, first) == null ? first : null;
  }

  static Bucket of(@Nullable Locator locators, Links links) {
    return locators == null && links.isEmpty() ? EMPTY : new Bucket(locators, links);
  }

  /** Tells whether the heap holds the current version of each object here, for this writer. */
  boolean isQuiet(@Nullable Writer own) {
    return this == EMPTY || (own != null && own == sole);
  }

  boolean has(Writer writer) {
    for (Locator locator = locators; locator != null; locator = locator.next) {
      if (locator.writer == writer) {
        return true;
      }
    }
    return false;
  }

  /** Returns the writer here that committed these writes, if any. */
  @Nullable Writer authorOf(Commit commit) {
    for (Locator locator = locators; locator != null; locator = locator.next) {
      if (locator.writer.committed() == commit) {
        return locator.writer;
      }
    }
    return null;
  }
}
