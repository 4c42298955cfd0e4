package cases;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.*;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.*;
import java.util.stream.Collectors;

public class Java11Cases {
  final List<Integer> list = new ArrayList<>(List.of(1, 2, 3));
  final StringBuilder builder = new StringBuilder("b");
  private int secret;

  interface Greeter {
    private String word() {
      return "hello";
    }

    default String greet() {
      java.util.function.Supplier<String> word = this::word;
      return word() + word.get();
    }
  }

  static class Nestmate {
    private Nestmate() {}

    private int peek(Java11Cases host) {
      return ++host.secret;
    }
  }

  static class Shadow extends Nestmate {
    int peek(Java11Cases host) {
      return -1;
    }
  }

  public Object nestmatesWhenHot() {
    Nestmate shadowed = new Shadow();
    return new Nestmate().peek(this) + shadowed.peek(this) + new Greeter() {}.greet();
  }

  public Object immutableCollections() {
    list.add(4);
    var map = Map.of("a", list, "b", List.of());
    return List.of(
        List.copyOf(list),
        new TreeMap<>(map),
        new TreeSet<>(Set.of(3, 1, 2)),
        List.of(1, 2, 3).indexOf(3),
        list.stream().takeWhile(x -> x < 3).collect(Collectors.toUnmodifiableList()));
  }

  public Object newerLibrary() {
    builder.append("c");
    int[] ints = list.stream().mapToInt(x -> x).toArray();
    return List.of(
        " a\nb ".lines().map(String::strip).collect(Collectors.joining()),
        "ab".repeat(2),
        Arrays.mismatch(ints, new int[] {1, 2, 4}),
        list.toArray(Integer[]::new).length,
        builder.compareTo(new StringBuilder("bc")),
        Optional.empty().or(() -> Optional.of(1)).orElseThrow());
  }

  public Object failsOnAnIndex() {
    return Objects.checkIndex(3, list.size());
  }

  public Object failsOnAnImmutableList() {
    return List.of(1).add(2);
  }

  public Object theNewerChecksumAndUrlCoders() {
    var sum = new java.util.zip.CRC32C();
    sum.update(new byte[40]);
    sum.update(java.nio.ByteBuffer.allocate(9));
    return sum.getValue()
        + java.net.URLEncoder.encode("\u00e9", java.nio.charset.StandardCharsets.UTF_8);
  }

  static class Cell {
    volatile int value;
  }

  final byte[] packet = new byte[9];

  public Object varHandlesOnItsOwnWords() {
    var cell = new Cell();
    var names = new String[2];
    Runnable change =
        () -> {
          VALUE.getAndAdd(cell, 2);
          NAMES.compareAndSet(names, 1, names[1], names[1] + "x");
        };
    change.run();
    if (dev.tacit.stm.Stm.inTransaction()) {
      try {
        dev.tacit.stm.Stm.atomic(
            () -> {
              change.run();
              throw new IllegalStateException();
            });
      } catch (IllegalStateException undone) {
        // The result is as if it had not run.
      }
    }
    return (int) VALUE.getVolatile(cell) + names[1];
  }

  public Object aViewOfSharedBytes() {
    packet[2] = 1;
    LONGS.set(packet, 1, (long) LONGS.get(packet, 0) + 5);
    return packet[8];
  }

  public Object failsPastTheEndOfAView() {
    return (long) LONGS.get(packet, 2);
  }

  static final VarHandle NAMES = MethodHandles.arrayElementVarHandle(String[].class);
  static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, java.nio.ByteOrder.BIG_ENDIAN);
  static final VarHandle VALUE;

  static {
    try {
      VALUE = MethodHandles.lookup().findVarHandle(Cell.class, "value", int.class);
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }
}
