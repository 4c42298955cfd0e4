package dev.tacit.bench.business;

import dev.tacit.bench.Dice;
import java.util.Map;

/** Something for sale. Prices are in cents. */
final class Item {
  static final int COUNT = 16_384;

  int price;
  long stock;
  long sold;

  private Item(int id) {
    price = listPrice(id);
  }

  static int listPrice(int id) {
    return 100 + id;
  }

  /** Puts every item into the map, under its id. */
  static <M extends Map<Integer, Item>> M fill(M items) {
    for (int id = 0; id < COUNT; id++) {
      items.put(id, new Item(id));
    }
    return items;
  }

  /** Returns the id on a line of a random order. An odd stride keeps its lines distinct. */
  static int onLine(int line, long dice) {
    return (Dice.pick(dice, 0, COUNT) + line * (Dice.pick(dice, 1, COUNT) | 1)) % COUNT;
  }
}
