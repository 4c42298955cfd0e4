package dev.tacit.verification;

import dev.tacit.stm.internal.setup.Domain;
import dev.tacit.stm.spi.Options;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;

/** The options that the checks run under. Each is also the name of its test. */
public final class Setups {
  public static final String ENGINES = "dev.tacit.verification.Setups#engines";
  public static final String SAFE = "dev.tacit.verification.Setups#safe";
  public static final String NONBLOCKING = "dev.tacit.verification.Setups#nonblocking";
  public static final String ALL = "dev.tacit.verification.Setups#all";

  private Setups() {}

  /** Returns each engine in the default mode, in which wstm-merge is the same code as wstm. */
  public static List<String> safe() {
    return List.of("engine=wstm", "engine=dstm");
  }

  /** Returns each engine in the nonblocking mode. */
  public static List<String> nonblocking() {
    return engines().stream().map(engine -> engine + ",nonblocking=true").toList();
  }

  /** Returns each distinct protocol. */
  public static List<String> all() {
    return Stream.concat(safe().stream(), nonblocking().stream()).toList();
  }

  /** Returns each engine by name. */
  public static List<String> engines() {
    return List.of("engine=wstm", "engine=wstm-merge", "engine=dstm");
  }

  /** Starts a runtime of its own, whose schedule depends on no timer unless the options say so. */
  public static Domain domain(String options) {
    String defaults = "orecs=64,manager=aggressive,adaptive=false,seed=1,";
    return new Domain(
        Options.parse(defaults + options, new Properties()), Setups.class.getClassLoader());
  }
}
