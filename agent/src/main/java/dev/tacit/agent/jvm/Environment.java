package dev.tacit.agent.jvm;

import dev.tacit.agent.boot.Machine;
import dev.tacit.stm.spi.Options;
import java.lang.instrument.Instrumentation;
import org.jspecify.annotations.Nullable;

/** What the agent was given at start-up. */
public record Environment(Instrumentation instrumentation, Machine machine, Options options) {
  private static volatile @Nullable Environment installed;

  /** Makes this the environment of the JVM. */
  public void install() {
    installed = this;
  }

  /** Tells whether the agent has started. */
  public static boolean isInstalled() {
    return installed != null;
  }

  /** Returns the environment of the JVM. */
  public static Environment get() {
    Environment environment = installed;
    if (environment == null) {
      throw new IllegalStateException("start the JVM with -javaagent:tacit-agent.jar");
    }
    return environment;
  }
}
