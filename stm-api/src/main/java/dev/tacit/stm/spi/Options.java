package dev.tacit.stm.spi;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Properties;

/** The options that Tacit runs with. */
public final class Options {
  /** What a call that cannot be undone does. */
  public enum Irrevocable {
    /** Goes irrevocable, and logs the call chain once for each line. */
    WARN,
    /** Goes irrevocable. */
    ALLOW,
    /** Rolls back and throws. */
    REFUSE
  }

  /** How much is counted. */
  public enum Diagnostics {
    /** Totals only. */
    OFF,
    /** Counts for each method and field, and flight recorder events. */
    ON,
    /** As {@link #ON}, with a report at exit. */
    REPORT
  }

  /** What a plain write that races with a transaction does. */
  public enum Races {
    /** Nothing looks for one. */
    OFF,
    /** It is logged, once for each field. */
    WARN,
    /** The transaction rolls back and throws. */
    FAIL
  }

  private final String engine;
  private final Optional<String> manager;
  private final int orecs;
  private final Irrevocable irrevocable;
  private final boolean nonblocking;
  private final boolean adaptive;
  private final int maxAttempts;
  private final int budget;
  private final OptionalLong seed;
  private final Diagnostics diagnostics;
  private final Races races;
  private final List<String> nonTransactional;
  private final List<String> libraries;
  private final List<String> own;
  private final Optional<Path> dump;

  private Options(Settings settings) {
    engine = settings.name("engine").orElse("wstm");
    manager = settings.name("manager");
    orecs = settings.powerOfTwo("orecs", 1 << 18, ReadLog.MAX_KEY + 1);
    irrevocable = settings.choice("irrevocable", Irrevocable.WARN, Irrevocable.values());
    nonblocking = settings.flag("nonblocking", false);
    adaptive = settings.flag("adaptive", true);
    maxAttempts = settings.positive("maxattempts", 16);
    budget = settings.positive("budget", 1 << 21);
    seed = settings.integer("seed");
    diagnostics = settings.choice("diagnostics", Diagnostics.OFF, Diagnostics.values());
    races = settings.choice("races", Races.OFF, Races.values());
    nonTransactional = settings.list("nontransactional");
    libraries = settings.list("libraries");
    own = settings.list("own");
    dump = settings.path("dump");
    settings.rejectUnknownKeys();
  }

  /**
   * Reads the options from {@code key=value,key=value} and from the properties named {@code
   * tacit.key}. Arguments win.
   *
   * @throws IllegalArgumentException with one line that lists the valid keys or values
   */
  public static Options parse(String arguments, Properties properties) {
    return new Options(new Settings(arguments, properties));
  }

  /** Returns the name of the engine. */
  public String engine() {
    return engine;
  }

  /** Returns the name of the contention manager, unless the engine is to choose. */
  public Optional<String> manager() {
    return manager;
  }

  /** Returns the size of the engine's table of ownership records, a power of two. */
  public int orecs() {
    return orecs;
  }

  /** Returns what a call that cannot be undone does. */
  public Irrevocable irrevocable() {
    return irrevocable;
  }

  /** Tells whether the engine must be obstruction-free. */
  public boolean nonblocking() {
    return nonblocking;
  }

  /** Tells whether threads may take turns, as far as the engine allows. */
  public boolean adaptive() {
    return adaptive;
  }

  /** Returns how many attempts in a row a transaction may lose before it runs with priority. */
  public int maxAttempts() {
    return maxAttempts;
  }

  /** Returns how many words a transaction may log before it runs alone. */
  public int budget() {
    return budget;
  }

  /** Returns the seed of the contention managers, if one is given. */
  public OptionalLong seed() {
    return seed;
  }

  /** Returns how much is counted. */
  public Diagnostics diagnostics() {
    return diagnostics;
  }

  /** Returns what a plain write that races with a transaction does. */
  public Races races() {
    return races;
  }

  /** Returns the packages, classes and methods to treat as {@code @NonTransactional}. */
  public List<String> nonTransactional() {
    return nonTransactional;
  }

  /** Returns the packages and classes to treat as a library's, wherever they come from. */
  public List<String> libraries() {
    return libraries;
  }

  /** Returns the packages and classes to treat as the program's own, wherever they come from. */
  public List<String> own() {
    return own;
  }

  /** Returns the directory to which the agent writes the classes that it generates, if any. */
  public Optional<Path> dump() {
    return dump;
  }
}
