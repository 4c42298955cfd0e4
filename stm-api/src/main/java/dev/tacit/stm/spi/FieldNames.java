package dev.tacit.stm.spi;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbers the names of fields, so that an address can carry one. Zero means an array element. */
final class FieldNames {
  private static final int LIMIT = 1 << 23;
  private static final Map<String, Integer> IDS = new HashMap<>();
  private static final List<String> NAMES = new ArrayList<>(List.of("an array element"));

  private FieldNames() {}

  /** Returns the number of the name, the same at every call. */
  static synchronized int idOf(String name) {
    Integer id = IDS.get(name);
    if (id == null) {
      if (NAMES.size() == LIMIT) {
        throw new IllegalStateException("Transactions have used over " + LIMIT + " field names");
      }
      id = NAMES.size();
      NAMES.add(name);
      IDS.put(name, id);
    }
    return id;
  }

  /** Returns the name with this number. */
  static synchronized String nameOf(int id) {
    return NAMES.get(id);
  }
}
