package dev.tacit.bench;

import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Optional;

/**
 * A way to synchronize and, for Tacit, the agent's options: {@code tacit:engine=dstm}.
 *
 * <p>Only Tacit's JVMs get the agent. In the others {@code @Atomic} means nothing, so the very same
 * classes serve as the unsynchronized version and, behind a lock, as the locked one.
 */
public record Contender(Sync sync, String options) {
  public static Contender parse(String text) {
    String[] parts = text.split(":", 2);
    Optional<Sync> sync = Sync.named(parts[0]);
    if (sync.isEmpty() || (parts.length > 1 && sync.get() != Sync.TACIT)) {
      throw new IllegalArgumentException(
          "Unknown contender '%s'; use tacit:OPTIONS or one of %s"
              .formatted(text, List.of(Sync.values())));
    }
    return new Contender(sync.get(), parts.length > 1 ? parts[1] : "");
  }

  /** Returns the agent's jar, which the {@code bench} script names. */
  public static String agentJar() {
    String jar = System.getProperty("bench.agent");
    if (jar == null) {
      throw new IllegalStateException("Run ./bench, or set -Dbench.agent=path/to/tacit-agent.jar");
    }
    return jar;
  }

  /** Returns the flags that this contender's JVM needs. */
  public List<String> jvmFlags() {
    return sync == Sync.TACIT
        ? List.of("-javaagent:" + agentJar() + (options.isEmpty() ? "" : "=" + options))
        : List.of();
  }

  /** Fails unless this JVM is the one that the contender's name promises. */
  public void requireOwnJvm() {
    if (sync == Sync.TACIT) {
      Stm.requireAgent();
    } else if (isAtomicHonoured()) {
      throw new IllegalStateException(this + " must be measured without Tacit's agent");
    }
    if (!ManagementFactory.getRuntimeMXBean().getInputArguments().containsAll(jvmFlags())) {
      throw new IllegalStateException(this + " must be measured with " + jvmFlags());
    }
  }

  /** Readies shared data for a check, and fails if a transaction had to run alone. */
  public void settle() {
    if (sync == Sync.TACIT) {
      Stm.quiesce();
      requireEqual(0, Stm.stats().irrevocables(), "the number of irrevocable transactions");
    }
  }

  @Atomic
  private static boolean isAtomicHonoured() {
    return Stm.inTransaction();
  }

  @Override
  public String toString() {
    return options.isEmpty() ? sync.toString() : sync + ":" + options;
  }
}
