package dev.tacit.bench.catalog;

import dev.tacit.bench.Sync;
import dev.tacit.bench.Workload;
import dev.tacit.bench.business.Browse;
import dev.tacit.bench.business.Checkout;
import dev.tacit.bench.business.Quote;
import dev.tacit.bench.business.Route;
import dev.tacit.bench.core.ArrayCounter;
import dev.tacit.bench.core.Bank;
import dev.tacit.bench.core.IntSet;
import dev.tacit.bench.core.RedBlackTree;
import dev.tacit.bench.core.SetWorkload;
import dev.tacit.bench.core.SortedList;
import dev.tacit.bench.costs.ArrayStore;
import dev.tacit.bench.costs.ManyWords;
import dev.tacit.bench.costs.MapLookups;
import dev.tacit.bench.paper.LfuCache;
import dev.tacit.bench.paper.ObjectCounters;
import dev.tacit.bench.paper.ObjectList;
import dev.tacit.bench.paper.ObjectStack;
import dev.tacit.bench.paper.ObjectTree;
import dev.tacit.bench.paper.StealExperiment;
import dev.tacit.bench.peers.ClojureRefs;
import dev.tacit.bench.peers.Multiverse;
import dev.tacit.bench.peers.Peer;
import dev.tacit.bench.peers.PeerBank;
import dev.tacit.bench.peers.PeerCounters;
import dev.tacit.bench.peers.PeerList;
import dev.tacit.bench.peers.PeerTree;
import dev.tacit.bench.peers.ScalaStm;
import dev.tacit.bench.server.BesideSleepers;
import dev.tacit.bench.shapes.Shapes;
import java.util.HashMap;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;

/** The workloads by name, each in the versions that it has. */
public final class Workloads {
  public static final List<Integer> WORD_COUNTS = List.of(1_000, 10_000, 100_000, 1_000_000);
  public static final List<Integer> STALLER_COUNTS = List.of(0, 1, 4);
  public static final Catalog<Supplier<Workload>> ALL = new Catalog<>();

  static {
    set("intset", 256, 20, SortedList::new, PeerList::new);
    set("rbtree", 4096, 20, RedBlackTree::new, PeerTree::new);
    plain("counter", ArrayCounter::new);
    peers("counter", false, PeerCounters::new);
    plain("bank", Bank::new);
    peers("bank", false, PeerBank::new);
    plain("bank-inside", Bank::withLookupInside);

    ALL.add("bank-sleepers", Sync.TACIT, () -> BesideSleepers.of(new Bank()));
    Shapes.all().forEach(Workloads::plain);
    business("browse", Browse::new);
    business("quote", Quote::new);
    business("checkout", Checkout::new);
    business("route", Route::new);

    set("bigtree", 2 * 65_536, 2, RedBlackTree::new, PeerTree::new);
    set("rbtree-get", 4096, 0, RedBlackTree::new, PeerTree::new);
    plain("hashmap-get", () -> new MapLookups(new HashMap<>(), true));
    plain("treemap-get", () -> new MapLookups(new TreeMap<>(), true));
    plain("outside", () -> new MapLookups(new TreeMap<>(), false));
    plain("store-small", () -> new ArrayStore(16));
    plain("store-large", () -> new ArrayStore(1_000_000));
    for (int count : WORD_COUNTS) {
      ALL.add("words-" + count, Sync.TACIT, () -> new ManyWords(count));
    }

    paperSet("paper-intset", () -> new ObjectList(ObjectList.Opening.WRITE), PeerList::new);
    paperSet("paper-upgrade", () -> new ObjectList(ObjectList.Opening.UPGRADE), PeerList::new);
    paperSet("paper-release", () -> new ObjectList(ObjectList.Opening.RELEASE), PeerList::new);
    paperSet("paper-rbtree", ObjectTree::new, PeerTree::new);
    ALL.add("paper-lfucache", Sync.TACIT, LfuCache::new);
    ALL.add("paper-stack", Sync.TACIT, ObjectStack::new);
    ALL.add("paper-counter", Sync.TACIT, ObjectCounters::new);
    for (int stallers : STALLER_COUNTS) {
      ALL.add("steal-" + stallers, Sync.TACIT, () -> new StealExperiment(stallers));
    }
  }

  private Workloads() {}

  public static Workload create(String name, Sync sync) {
    return ALL.get(name, sync).get();
  }

  /** Returns the flags that the workload needs in its JVM. */
  public static List<String> jvmFlags(String name) {
    return name.startsWith("steal-") ? List.of(StealExperiment.JVM_FLAG) : List.of();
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

  private static void paperSet(
      String name, Supplier<IntSet> objects, Function<Peer<?, ?, ?>, IntSet> onPeer) {
    Function<IntSet, Workload> allUpdates = set -> new SetWorkload(set, 256, 100);
    ALL.add(name, Sync.TACIT, () -> allUpdates.apply(objects.get()));
    ALL.add(name, Sync.SCALASTM, () -> allUpdates.apply(onPeer.apply(new ScalaStm())));
  }

  private static void plain(String name, Supplier<Workload> plain) {
    ALL.add(name, Sync.NONE, plain);
    ALL.add(name, Sync.SYNCHRONIZED, () -> Locked.byMonitor(plain.get()));
    ALL.add(name, Sync.REENTRANT_LOCK, () -> Locked.byReentrantLock(plain.get()));
    ALL.add(name, Sync.TACIT, plain);
  }

  private static void business(String name, Supplier<Workload> plain) {
    plain(name, plain);
    ALL.add(name, Sync.READ_WRITE_LOCK, () -> Locked.byReadWriteLock(plain.get()));
  }

  private static void peers(
      String name, boolean fearsWriteSkew, Function<Peer<?, ?, ?>, Workload> onPeer) {
    ALL.add(name, Sync.MULTIVERSE, () -> onPeer.apply(new Multiverse(fearsWriteSkew)));
    ALL.add(name, Sync.SCALASTM, () -> onPeer.apply(new ScalaStm()));
    ALL.add(name, Sync.CLOJURE, () -> onPeer.apply(new ClojureRefs()));
  }
}
