package dev.tacit.stm.internal.setup;

import dev.tacit.stm.Stats;
import dev.tacit.stm.internal.diagnostics.Diagnostics;
import dev.tacit.stm.internal.diagnostics.Report;
import dev.tacit.stm.internal.diagnostics.Tally;
import dev.tacit.stm.internal.platform.OptionErrors;
import dev.tacit.stm.internal.snapshots.OpenSnapshots;
import dev.tacit.stm.internal.turns.Gate;
import dev.tacit.stm.internal.turns.Governor;
import dev.tacit.stm.internal.turns.Line;
import dev.tacit.stm.internal.turns.SlotTable;
import dev.tacit.stm.internal.waiting.WaitList;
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
  public final Options options;
  public final Engine engine;
  public final SlotTable slots = new SlotTable();
  public final WaitList waiters = new WaitList();
  public final OpenSnapshots snapshots = new OpenSnapshots();
  public final Tally tally = new Tally();
  public final Governor governor;
  public final Gate gate;
  public final Line line;
  public final @Nullable Diagnostics diagnostics;

  /** How many words an attempt may log before it runs alone, which would block others. */
  public final int budget;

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

    boolean diagnosed =
        options.diagnostics() != Options.Diagnostics.OFF || options.races() != Options.Races.OFF;
    diagnostics = diagnosed ? new Diagnostics() : null;
    budget = options.nonblocking() ? Integer.MAX_VALUE : options.budget();
    // Taking turns would hide the conflicts that diagnostics are there to show.
    boolean mayTakeTurns = options.adaptive() && !options.nonblocking() && !diagnosed;
    governor = new Governor(mayTakeTurns ? engine.turns() : Engine.Turns.NEVER, new Measures());
    gate = new Gate(slots, !governor.isEnabled());
    line = new Line(gate, governor);
    if (options.diagnostics() == Options.Diagnostics.REPORT) {
      Report.printAtExit(this::stats);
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

  public ContentionManager newManager() {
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
      String valid =
          names.isEmpty()
              ? "none, until " + artifact + " is on the class path"
              : String.join(", ", names);
      throw OptionErrors.badValue(key, name, valid);
    }
    return choice;
  }

  private final class Measures implements Governor.Measures {
    private final int processors = Runtime.getRuntime().availableProcessors();

    @Override
    public long nanoTime() {
      return System.nanoTime();
    }

    @Override
    public long commits() {
      return tally.commits();
    }

    @Override
    public long conflicts() {
      return tally.conflicts();
    }

    @Override
    public int processors() {
      return processors;
    }
  }
}
