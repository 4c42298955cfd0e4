package dev.tacit.stm.internal;

import dev.tacit.stm.Stats;
import dev.tacit.stm.spi.ContentionManager;
import dev.tacit.stm.spi.ContentionManagers;
import dev.tacit.stm.spi.Engine;
import dev.tacit.stm.spi.Options;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** All that transactions share: one engine, and the runtime's state around it. */
public final class Domain {
  final Options options;
  final Engine engine;
  final CommitSlots slots = new CommitSlots();
  final Waiters waiters = new Waiters();
  final Tally tally = new Tally();
  final Governor governor;
  final Gate gate;
  final @Nullable Diagnostics diagnostics;

  /** How many words an attempt may log before it runs alone, which would block others. */
  final int budget;

  private final String managerName;
  private final ContentionManagers managers;
  private final AtomicLong seeds;

  /**
   * Starts the engine that the options name.
   *
   * @throws IllegalArgumentException with one line, if the loader has no such engine or manager
   */
  public Domain(Options options, @Nullable ClassLoader loader) {
    this.options = options;
    Map<String, Engine> engines = new TreeMap<>();
    for (Engine candidate : services(Engine.class, loader)) {
      engines.putIfAbsent(candidate.name(), candidate);
    }
    engine = pick("engine", options.engine(), engines, "dev.tacit:stm-wstm");
    Map<String, ContentionManagers> families = new TreeMap<>();
    for (ContentionManagers family : services(ContentionManagers.class, loader)) {
      for (String name : family.names()) {
        families.putIfAbsent(name, family);
      }
    }
    managerName = options.manager().orElse(engine.defaultManager());
    managers = pick("manager", managerName, families, "dev.tacit:contention");
    seeds = new AtomicLong(options.seed().orElse(System.nanoTime()));
    engine.start(options);

    boolean diagnosed = options.diagnostics() != Options.Diagnostics.OFF;
    diagnostics = diagnosed ? new Diagnostics() : null;
    budget = options.nonblocking() ? Integer.MAX_VALUE : options.budget();
    // Taking turns would hide the conflicts that diagnostics are there to show.
    boolean mayTakeTurns = options.adaptive() && !options.nonblocking() && !diagnosed;
    governor = new Governor(mayTakeTurns ? engine.turns() : Engine.Turns.NEVER, System.nanoTime());
    gate = new Gate(slots, options.nonblocking());
    if (options.diagnostics() == Options.Diagnostics.REPORT) {
      Report.printAtExit(this);
    }
  }

  /** Returns the counts so far. */
  public Stats stats() {
    return diagnostics == null ? tally.snapshot(Map.of(), Map.of()) : diagnostics.snapshot(tally);
  }

  /** Returns the engine. */
  public Engine engine() {
    return engine;
  }

  ContentionManager newManager() {
    return managers.create(managerName, seeds.getAndIncrement());
  }

  private static <S> List<S> services(Class<S> type, @Nullable ClassLoader loader) {
    List<S> services = new ArrayList<>();
    try {
      for (S service : ServiceLoader.load(type, loader)) {
        services.add(service);
      }
    } catch (ServiceConfigurationError e) {
      throw new IllegalArgumentException(
          "cannot load a service; repair or remove its jar: " + e.getMessage(), e);
    }
    return services;
  }

  private static <S> S pick(String key, String name, Map<String, S> choices, String artifact) {
    S choice = choices.get(name);
    if (choice == null) {
      Set<String> names = choices.keySet();
      throw Settings.badValue(
          key,
          name,
          names.isEmpty()
              ? "none, until " + artifact + " is on the class path"
              : String.join(", ", names));
    }
    return choice;
  }
}
