package dev.tacit.stm.internal.diagnostics;

import dev.tacit.stm.AbortCause;
import dev.tacit.stm.Stats;
import dev.tacit.stm.internal.Cell;
import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.platform.UserFrames;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Counts for each method and field. An engine knows a conflict only by its key, so each write notes
 * its field's name under its key, and a conflict is charged to the field last written there.
 */
public final class Diagnostics {
  public static final String EXPLICIT_SITE = "Transaction.start";

  private static final int NAMES = 1 << 18;

  /** Plain: it is set before any transaction of its runtime starts. */
  private static boolean anyOn;

  private static final class Site {
    final Tally tally = new Tally();
    final Map<String, LongAdder> conflicts = new ConcurrentHashMap<>();
  }

  private final Set<String> racedFields = ConcurrentHashMap.newKeySet();
  private final Map<String, Site> sites = new ConcurrentHashMap<>();
  private final AtomicReferenceArray<@Nullable String> lastWritten =
      new AtomicReferenceArray<>(NAMES);
  private final boolean recording = ModuleLayer.boot().findModule("jdk.jfr").isPresent();

  /** Names each lambda's class after the first place that runs it. */
  private final ClassValue<String> bodySites =
      new ClassValue<>() {
        @Override
        protected String computeValue(Class<?> type) {
          return UserFrames.userFrame();
        }
      };

  @SuppressWarnings("StaticAssignmentInConstructor") // It spares other runtimes a lookup.
  public Diagnostics() {
    anyOn = true;
  }

  public static boolean isAnyOn() {
    return anyOn;
  }

  public String siteOf(Object body) {
    return body instanceof Cell
        ? body.getClass().getSimpleName() + " outside a transaction"
        : bodySites.get(body.getClass());
  }

  public void written(int key, Object base, long address) {
    String name = HeapAccess.describe(base, address);
    if (!name.equals(lastWritten.get(key % NAMES))) {
      lastWritten.set(key % NAMES, name);
    }
  }

  /** Tells whether this is the first race on a field. */
  public boolean raced(String field) {
    return racedFields.add(field);
  }

  public void committed(@Nullable String site) {
    site(site).tally.committed();
    if (recording) {
      FlightEvents.committed(site);
    }
  }

  public void aborted(@Nullable String site, AbortCause cause, int key) {
    boolean fought = key >= 0 && (cause == AbortCause.CONFLICT || cause == AbortCause.ENEMY);
    String field = fought ? lastWritten.get(key % NAMES) : null;
    Site counts = site(site);
    counts.tally.aborted(cause);
    if (field != null) {
      counts.conflicts.computeIfAbsent(field, unused -> new LongAdder()).increment();
    }
    if (recording) {
      FlightEvents.aborted(site, cause.name(), field);
    }
  }

  public void waited(@Nullable String site) {
    site(site).tally.waited();
    if (recording) {
      FlightEvents.waited(site);
    }
  }

  public void becameIrrevocable(@Nullable String site) {
    site(site).tally.becameIrrevocable();
    if (recording) {
      FlightEvents.becameIrrevocable(site);
    }
  }

  public Stats snapshot(Tally totals) {
    Map<String, Long> allFields = new HashMap<>();
    Map<String, Stats> methods = new HashMap<>();
    sites.forEach(
        (name, site) -> {
          Map<String, Long> fields = new HashMap<>();
          site.conflicts.forEach((field, count) -> fields.put(field, count.sum()));
          fields.forEach((field, count) -> allFields.merge(field, count, Long::sum));
          methods.put(name, site.tally.snapshot(descending(fields, Long::longValue), Map.of()));
        });
    return totals.snapshot(
        descending(allFields, Long::longValue), descending(methods, Stats::aborts));
  }

  private Site site(@Nullable String name) {
    return sites.computeIfAbsent(String.valueOf(name), unused -> new Site());
  }

  private static <V> Map<String, V> descending(Map<String, V> map, ToLongFunction<V> weight) {
    Comparator<Map.Entry<String, V>> lightestFirst =
        Map.Entry.comparingByValue(Comparator.comparingLong(weight));
    Map<String, V> sorted = new LinkedHashMap<>();
    map.entrySet().stream()
        .sorted(lightestFirst.reversed().thenComparing(Map.Entry.comparingByKey()))
        .forEachOrdered(entry -> sorted.put(entry.getKey(), entry.getValue()));
    return Collections.unmodifiableMap(sorted);
  }
}
