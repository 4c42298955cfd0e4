package dev.tacit.bench;

import java.util.Optional;
import java.util.stream.Stream;

/** The ways to share a structure between threads. */
public enum Sync {
  NONE("none"),
  SYNCHRONIZED("synchronized"),
  REENTRANT_LOCK("reentrantlock"),
  READ_WRITE_LOCK("readwritelock"),
  TACIT("tacit"),
  MULTIVERSE("multiverse"),
  SCALASTM("scalastm"),
  CLOJURE("clojure"),
  /** For the SYN-flood table. */
  BUCKET_LOCKS("bucketlocks"),
  /** For the SYN-flood table. */
  CAS_ANCHOR("anchor"),
  /** For the phaser workloads. */
  JDK_PHASER("jdkphaser"),
  /** For the thread pools. */
  ARRAY_QUEUE("arrayqueue");

  private final String label;

  Sync(String label) {
    this.label = label;
  }

  public static Optional<Sync> named(String label) {
    return Stream.of(values()).filter(sync -> sync.label.equals(label)).findFirst();
  }

  @Override
  public String toString() {
    return label;
  }
}
