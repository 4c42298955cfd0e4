package dev.tacit.deployments.tools;

import dev.tacit.stm.Atomic;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Prints the default {@code serialVersionUID} and the bytes of objects that transactions wrote. */
public final class Serialized {
  private Serialized() {}

  interface Stocked extends Serializable {
    void add(String item);

    @Atomic
    default void addTwice(String item) {
      add(item);
      add(item);
    }
  }

  /** Has every kind of {@code @Atomic} method, no class initializer and no declared version. */
  static class Basket implements Stocked {
    private final Map<String, Integer> counts = new HashMap<>();
    private final List<String> order = new ArrayList<>();
    private Supplier<String> label;
    private int size;

    @Atomic
    static Basket create() {
      return new Basket();
    }

    @Atomic
    @Override
    public synchronized void add(String item) {
      counts.merge(item, 1, Integer::sum);
      order.add(item);
      relabel(item);
    }

    @Atomic
    private void relabel(String item) {
      size++;
      label = (Supplier<String> & Serializable) () -> item + "!";
    }
  }

  public static void main(String[] args) throws IOException, ClassNotFoundException {
    Basket basket = Basket.create();
    basket.addTwice("tea");
    System.out.println(version(Basket.class) + " " + version(Stocked.class));

    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(basket);
    }
    System.out.println(HexFormat.of().formatHex(bytes.toByteArray()));

    Basket copy =
        (Basket) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    System.out.printf(
        "read back: %d %s %s %s%n", copy.size, copy.counts, copy.order, copy.label.get());
  }

  private static long version(Class<?> type) {
    return ObjectStreamClass.lookup(type).getSerialVersionUID();
  }
}
