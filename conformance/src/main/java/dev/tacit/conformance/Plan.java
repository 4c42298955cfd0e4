package dev.tacit.conformance;

import static dev.tacit.conformance.Combination.Launch.AGENT;
import static dev.tacit.conformance.Combination.Launch.NO_AGENT;
import static dev.tacit.conformance.Combination.Launch.SOLO_TURNS;
import static dev.tacit.conformance.Group.BUDGET;
import static dev.tacit.conformance.Group.CONTENTION;
import static dev.tacit.conformance.Group.DIAGNOSTICS;
import static dev.tacit.conformance.Group.EXPLICIT;
import static dev.tacit.conformance.Group.HANDOFF;
import static dev.tacit.conformance.Group.PRIORITY;
import static dev.tacit.conformance.Group.RANDOM;
import static dev.tacit.conformance.Group.READING;
import static dev.tacit.conformance.Group.SEMANTICS;
import static dev.tacit.conformance.Group.SNAPSHOTS;
import static dev.tacit.conformance.Group.SPIN;
import static dev.tacit.conformance.Group.STALLS;
import static dev.tacit.conformance.Group.STOP;
import static dev.tacit.conformance.Group.VIRTUAL;
import static dev.tacit.conformance.Group.WAITING;

import dev.tacit.conformance.Combination.Launch;
import dev.tacit.stm.spi.ContentionManagers;
import dev.tacit.stm.spi.Engine;
import dev.tacit.stm.spi.Options;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.ServiceLoader;

/** Decides which groups of suites run under which options. */
final class Plan {
  private static final Group[] FULL = {
    SEMANTICS, CONTENTION, EXPLICIT, RANDOM, SPIN, WAITING, SNAPSHOTS
  };

  /** These take seconds, so they run once for each kind of twin. */
  private static final Group[] FORCED = {STOP, STALLS, HANDOFF};

  private static final String NONBLOCKING = ",nonblocking=true";

  /** Solo turns would keep attempts away from the engine and the manager. */
  private static final String NO_TURNS = ",adaptive=false";

  /** Unless it is nonblocking this engine is {@code wstm}, so the standard plan runs it only so. */
  private static final String NONBLOCKING_VARIANT = "wstm-merge";

  private Plan() {}

  static List<Engine> engines() {
    return ServiceLoader.load(Engine.class).stream().map(ServiceLoader.Provider::get).toList();
  }

  static List<String> managers() {
    return ServiceLoader.load(ContentionManagers.class).stream()
        .flatMap(family -> family.get().names().stream())
        .toList();
  }

  /**
   * Every setting under each engine's default manager, and the contention group under each manager.
   * To keep it short, the settings take turns on the JDKs.
   */
  static List<Combination> standard(List<Engine> engines, List<String> managers, List<Jdk> jdks) {
    List<Combination> plan = new ArrayList<>();
    int turn = 0;
    for (Engine engine : engines) {
      String options = "engine=" + engine.name();
      List<Combination> settings = settings(jdks.get(0), engine, options);
      if (engine.name().equals(NONBLOCKING_VARIANT)) {
        settings.removeIf(setting -> !setting.options().contains(NONBLOCKING));
      }
      for (int i = 0; i < settings.size(); i++) {
        plan.add(settings.get(i).on(jdks.get((turn + i) % jdks.size()), i == 0));
      }
      if (!engine.name().equals(NONBLOCKING_VARIANT)) {
        jdks.forEach(jdk -> plan.addAll(virtual(jdk, options)));
      }
      turn++;
    }
    for (Engine engine : engines) {
      for (String manager : managers) {
        String variant = engine.name().equals(NONBLOCKING_VARIANT) ? NONBLOCKING : "";
        String options = "engine=" + engine.name() + ",manager=" + manager + variant;
        plan.add(contention(jdks.get(0), options).on(jdks.get(0), false));
      }
    }
    return plan;
  }

  /** Every setting, under every manager, on every JDK. */
  static List<Combination> everything(List<Engine> engines, List<String> managers, List<Jdk> jdks) {
    List<Combination> plan = new ArrayList<>();
    for (Jdk jdk : jdks) {
      for (Engine engine : engines) {
        for (String manager : managers) {
          String options = "engine=" + engine.name() + ",manager=" + manager;
          plan.addAll(settings(jdk, engine, options));
          plan.addAll(virtual(jdk, options));
          plan.add(contention(jdk, options));
        }
      }
    }
    return plan;
  }

  private static List<Combination> settings(Jdk jdk, Engine engine, String options) {
    List<Combination> settings = new ArrayList<>();
    String engaged = options + NO_TURNS;
    if (engine.turns() != Engine.Turns.NEVER) {
      settings.add(
          of(jdk, AGENT, options, SEMANTICS, CONTENTION, EXPLICIT, SPIN, WAITING, SNAPSHOTS, STOP));
      settings.add(of(jdk, SOLO_TURNS, options, FULL).with(FORCED).with(READING));
      settings.add(of(jdk, AGENT, engaged, FULL).with(FORCED));
    } else {
      settings.add(of(jdk, AGENT, engaged, FULL).with(FORCED));
    }
    settings.add(of(jdk, AGENT, engaged + ",orecs=1", FULL));
    if (offersNonblocking(engine)) {
      settings.add(of(jdk, AGENT, options + NONBLOCKING, FULL));
      settings.add(of(jdk, AGENT, options + NONBLOCKING + ",orecs=1", CONTENTION, EXPLICIT));
    }
    settings.add(of(jdk, AGENT, engaged + ",maxattempts=1", PRIORITY, SPIN));
    settings.add(of(jdk, AGENT, options + ",budget=16,irrevocable=refuse", BUDGET, RANDOM));
    settings.add(of(jdk, AGENT, options + ",diagnostics=report", DIAGNOSTICS));
    settings.add(of(jdk, NO_AGENT, engaged, EXPLICIT));
    return settings;
  }

  private static Combination contention(Jdk jdk, String options) {
    return of(jdk, AGENT, options + NO_TURNS, CONTENTION);
  }

  private static List<Combination> virtual(Jdk jdk, String options) {
    return jdk.hasVirtualThreads() ? List.of(of(jdk, AGENT, options, VIRTUAL)) : List.of();
  }

  private static Combination of(Jdk jdk, Launch launch, String options, Group... groups) {
    return new Combination(jdk, launch, options, List.of(groups), true);
  }

  /** An engine that cannot be obstruction-free says so by refusing to start. */
  private static boolean offersNonblocking(Engine engine) {
    try {
      engine.start(Options.parse("nonblocking=true,orecs=1", new Properties()));
      return true;
    } catch (IllegalArgumentException refused) {
      return false;
    }
  }
}
