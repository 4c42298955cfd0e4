package dev.tacit.bench.paper;

import static dev.tacit.bench.Invariants.require;
import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Dice;
import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;
import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.explicit.TxObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * LFUCache: a web cache that evicts the page with the fewest hits. A table gives each page's place
 * in a heap ordered by hits. Page <i>n</i> is requested in proportion to 1/<i>n</i><sup>2</sup>.
 */
public final class LfuCache implements Workload {
  private static final int PAGES = 2048;
  private static final int CAPACITY = 255;
  private static final int ABSENT = -1;
  private static final int DRAWS = 1 << 21;

  private static final class Entry {
    int page;
    int hits;

    Entry(int page, int hits) {
      this.page = page;
      this.hits = hits;
    }
  }

  private final double[] cumulativeWeights = new double[PAGES];
  private final IntObject[] places = new IntObject[PAGES];
  private final List<TxObject<Entry>> heap = new ArrayList<>();

  /** Starts full of the least popular pages, with no hits. */
  public LfuCache() {
    Arrays.setAll(cumulativeWeights, page -> Math.pow(page + 1, -2));
    Arrays.parallelPrefix(cumulativeWeights, Double::sum);
    Arrays.setAll(places, page -> new IntObject(Math.max(ABSENT, page - (PAGES - CAPACITY))));
    for (int page = PAGES - CAPACITY; page < PAGES; page++) {
      heap.add(new TxObject<>(new Entry(page, 0), old -> new Entry(old.page, old.hits)));
    }
  }

  @Override
  public boolean apply(long dice, Tally tally) {
    double weight = cumulativeWeights[PAGES - 1] * Dice.pick(dice, 0, DRAWS) / DRAWS;
    int found = Arrays.binarySearch(cumulativeWeights, weight);
    int page = found >= 0 ? found : -found - 1;
    int hitsEvicted = Transaction.call(tx -> request(tx, page));
    tally.add(1L - hitsEvicted);
    return hitsEvicted == 0;
  }

  private int request(Transaction tx, int page) {
    int place = places[page].get(tx);
    if (place != ABSENT) {
      tx.openWrite(heap.get(place)).hits++;
      sink(tx, place);
      return 0;
    }
    Entry root = tx.openWrite(heap.get(0));
    int hitsEvicted = root.hits;
    places[root.page].set(tx, ABSENT);
    put(tx, 0, page, 1);
    sink(tx, 0);
    return hitsEvicted;
  }

  /** An entry sinks past its equals, which gives a new page time to gather hits. */
  private void sink(Transaction tx, int place) {
    for (int left = 2 * place + 1; left < CAPACITY; left = 2 * place + 1) {
      int least = hits(tx, left + 1) < hits(tx, left) ? left + 1 : left;
      Entry parent = tx.openRead(heap.get(place));
      Entry child = tx.openRead(heap.get(least));
      int page = parent.page;
      int hits = parent.hits;
      if (child.hits > hits) {
        return;
      }
      put(tx, place, child.page, child.hits);
      put(tx, least, page, hits);
      place = least;
    }
  }

  private int hits(Transaction tx, int place) {
    return tx.openRead(heap.get(place)).hits;
  }

  private void put(Transaction tx, int place, int page, int hits) {
    Entry entry = tx.openWrite(heap.get(place));
    entry.page = page;
    entry.hits = hits;
    places[page].set(tx, place);
  }

  @Override
  public void check(long tallied) {
    Transaction.run(
        tx -> {
          long total = 0;
          for (int place = 0; place < CAPACITY; place++) {
            Entry entry = tx.openRead(heap.get(place));
            requireEqual(place, places[entry.page].get(tx), "a page's place");
            require(hits(tx, (place - 1) / 2) <= entry.hits, "the heap is ordered");
            total += entry.hits;
          }
          long cached = Stream.of(places).filter(place -> place.get(tx) != ABSENT).count();
          requireEqual(CAPACITY, cached, "the number of cached pages");
          requireEqual(tallied, total, "the number of hits");
        });
  }
}
