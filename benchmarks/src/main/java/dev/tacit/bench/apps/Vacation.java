package dev.tacit.bench.apps;

import static dev.tacit.bench.Invariants.require;
import static dev.tacit.bench.Invariants.requireEqual;
import static java.util.Objects.requireNonNull;

import dev.tacit.bench.Job;
import dev.tacit.stm.Atomic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;

/**
 * A travel agency that keeps its cars, flights, rooms and customers in {@code TreeMap}s. Of its
 * requests, 90% compare offers and book, 5% cancel a customer and 5% change an offer.
 */
public final class Vacation implements Job {
  private static final int KINDS = 3;
  private static final int IDS = 4096;
  private static final int OFFERS_COMPARED = 2;

  private static final class Offer {
    int price;
    int capacity;
    int booked;
  }

  private record Booking(int kind, int id, int price) {}

  private final List<Map<Integer, Offer>> offers = new ArrayList<>();
  private final Map<Integer, List<Booking>> customers = new TreeMap<>();
  private final LongAdder takings = new LongAdder();
  private final LongAdder served = new LongAdder();
  private final Mutex mutex;
  private final int threads;
  private final int requests;

  public Vacation(Mutex mutex, int threads, int requests) {
    this.mutex = mutex;
    this.threads = threads;
    this.requests = requests;
    SplittableRandom random = new SplittableRandom(1);
    for (int kind = 0; kind < KINDS; kind++) {
      offers.add(new TreeMap<>());
      for (int id = 0; id < IDS; id++) {
        supply(kind, id, price(random), random.nextInt(1, 10));
      }
    }
  }

  private static int price(SplittableRandom random) {
    return random.nextInt(50, 100);
  }

  @Override
  public void work(int thread) {
    for (int request = thread; request < requests; request += threads) {
      takings.add(serve(new SplittableRandom(request)));
      served.increment();
    }
  }

  /** Returns what the customer pays, or is paid back. */
  private int serve(SplittableRandom random) {
    int percentile = random.nextInt(100);
    int id = random.nextInt(IDS);
    if (percentile < 90) {
      int[] candidates = new int[KINDS * OFFERS_COMPARED];
      Arrays.setAll(candidates, i -> random.nextInt(IDS));
      return mutex.guard(() -> book(id, candidates));
    }
    if (percentile < 95) {
      return -mutex.guard(() -> cancel(id));
    }
    int kind = random.nextInt(KINDS);
    int price = price(random);
    int change = random.nextBoolean() ? 5 : -5;
    return mutex.guard(() -> amend(kind, id, price, change));
  }

  /** Books the cheapest available candidate of each kind. */
  @Atomic
  private int book(int customer, int[] candidates) {
    int bill = 0;
    for (int kind = 0; kind < KINDS; kind++) {
      Offer best = null;
      int bestId = 0;
      for (int i = 0; i < OFFERS_COMPARED; i++) {
        int id = candidates[kind * OFFERS_COMPARED + i];
        Offer offer = offers.get(kind).get(id);
        if (offer != null
            && offer.booked < offer.capacity
            && (best == null || offer.price < best.price)) {
          best = offer;
          bestId = id;
        }
      }
      if (best != null) {
        best.booked++;
        customers
            .computeIfAbsent(customer, key -> new ArrayList<>())
            .add(new Booking(kind, bestId, best.price));
        bill += best.price;
      }
    }
    return bill;
  }

  @Atomic
  private int cancel(int customer) {
    List<Booking> bookings = customers.remove(customer);
    int refund = 0;
    if (bookings != null) {
      for (Booking booking : bookings) {
        offerOf(booking).booked--;
        refund += booking.price;
      }
    }
    return refund;
  }

  @Atomic
  private int amend(int kind, int id, int price, int change) {
    supply(kind, id, price, change);
    return 0;
  }

  private void supply(int kind, int id, int price, int change) {
    Offer offer = offers.get(kind).computeIfAbsent(id, key -> new Offer());
    offer.price = price;
    offer.capacity = Math.max(offer.booked, offer.capacity + change);
    if (offer.capacity == 0) {
      offers.get(kind).remove(id);
    }
  }

  private Offer offerOf(Booking booking) {
    return requireNonNull(offers.get(booking.kind).get(booking.id), "a booked offer");
  }

  @Override
  public void check() {
    requireEqual(requests, served.sum(), "the number of requests served");
    Map<Offer, Integer> held = new HashMap<>();
    long billed = 0;
    for (List<Booking> bookings : customers.values()) {
      for (Booking booking : bookings) {
        held.merge(offerOf(booking), 1, Integer::sum);
        billed += booking.price;
      }
    }
    requireEqual(takings.sum(), billed, "the value of all bookings");
    for (Map<Integer, Offer> table : offers) {
      for (Offer offer : table.values()) {
        requireEqual(held.getOrDefault(offer, 0), offer.booked, "an offer's bookings");
        require(offer.booked <= offer.capacity, "nothing is overbooked");
      }
    }
  }
}
