package dev.tacit.bench;

import dev.tacit.bench.core.ArrayCounter;
import dev.tacit.bench.core.Bank;
import dev.tacit.bench.core.IntSet;
import dev.tacit.bench.core.RedBlackTree;
import dev.tacit.bench.core.SetWorkload;
import dev.tacit.bench.core.SortedList;
import dev.tacit.bench.costs.ArrayStore;
import dev.tacit.bench.costs.ManyWords;
import dev.tacit.bench.costs.MapLookups;
import dev.tacit.bench.peers.ClojureRefs;
import dev.tacit.bench.peers.Multiverse;
import dev.tacit.bench.peers.Peer;
import dev.tacit.bench.peers.PeerBank;
import dev.tacit.bench.peers.PeerCounters;
import dev.tacit.bench.peers.PeerList;
import dev.tacit.bench.peers.PeerTree;
import dev.tacit.bench.peers.ScalaStm;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;

/** The workloads by name, each in the versions that it has. */
public final class Workloads {
  public static final List<Integer> WORD_COUNTS = List.of(1_000, 10_000, 100_000, 1_000_000);

  private static final Map<String, Map<Sync, Supplier<Workload>>> ALL = new LinkedHashMap<>();

  static {
    set("intset", 256, 20, SortedList::new, PeerList::new);
    set("rbtree", 4096, 20, RedBlackTree::new, PeerTree::new);
    plain("counter", ArrayCounter::new);
    peers("counter", false, PeerCounters::new);
    plain("bank", Bank::new);
    peers("bank", false, PeerBank::new);

    set("bigtree", 2 * 65_536, 2, RedBlackTree::new, PeerTree::new);
    set("rbtree-get", 4096, 0, RedBlackTree::new, PeerTree::new);
    plain("hashmap-get", () -> new MapLookups(new HashMap<>(), true));
    plain("treemap-get", () -> new MapLookups(new TreeMap<>(), true));
    plain("outside", () -> new MapLookups(new TreeMap<>(), false));
    plain("store-small", () -> new ArrayStore(16));
    plain("store-large", () -> new ArrayStore(1_000_000));
    for (int count : WORD_COUNTS) {
      plain("words-" + count, () -> new ManyWords(count));
    }
  }

  private Workloads() {}

  public static Set<String> names() {
    return Collections.unmodifiableSet(ALL.keySet());
  }

  public static Set<Sync> versionsOf(String name) {
    return Collections.unmodifiableSet(ALL.getOrDefault(name, Map.of()).keySet());
  }

  public static Workload create(String name, Sync sync) {
    Supplier<Workload> version = ALL.getOrDefault(name, Map.of()).get(sync);
    if (version == null) {
      throw new IllegalArgumentException("There is no workload " + name + " for " + sync);
    }
    return version.get();
  }

  private static void set(
      String name,
      int range,
      int updatePercent,
      Supplier<IntSet> plain,
      Function<Peer<?, ?, ?>, IntSet> onPeer) {
    plain(name, () -> new SetWorkload(plain.get(), range, updatePercent));
    peers(name, true, peer -> new SetWorkload(onPeer.apply(peer), range, updatePercent));
  }

  private static void plain(String name, Supplier<Workload> plain) {
    add(name, Sync.NONE, plain);
    add(name, Sync.SYNCHRONIZED, () -> Locked.byMonitor(plain.get()));
    add(name, Sync.REENTRANT_LOCK, () -> Locked.byReentrantLock(plain.get()));
    add(name, Sync.TACIT, plain);
  }

  private static void peers(
      String name, boolean fearsWriteSkew, Function<Peer<?, ?, ?>, Workload> onPeer) {
    add(name, Sync.MULTIVERSE, () -> onPeer.apply(new Multiverse(fearsWriteSkew)));
    add(name, Sync.SCALASTM, () -> onPeer.apply(new ScalaStm()));
    add(name, Sync.CLOJURE, () -> onPeer.apply(new ClojureRefs()));
  }

  private static void add(String name, Sync sync, Supplier<Workload> version) {
    ALL.computeIfAbsent(name, key -> new TreeMap<>()).put(sync, version);
  }
}
