package dev.tacit.deployments;

import com.google.common.collect.ImmutableList;
import com.google.common.util.concurrent.internal.InternalFutureFailureAccess;
import dev.tacit.agent.Agent;
import dev.tacit.stm.Stm;
import it.unimi.dsi.fastutil.ints.IntList;
import java.net.URISyntaxException;
import java.nio.file.Path;

/** Where the build has put things. */
final class Jars {
  static final Path PROGRAMS = of(Jars.class);
  static final Path AGENT = of(Agent.class);
  static final Path API = of(Stm.class);
  static final Path GUAVA = of(ImmutableList.class);
  static final Path GUAVA_FAILURE_ACCESS = of(InternalFutureFailureAccess.class);
  static final Path FASTUTIL = of(IntList.class);

  private Jars() {}

  static Path of(Class<?> member) {
    try {
      return Path.of(member.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }
}
