package dev.tacit.conformance.random;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;

/** What one step of a random transaction can do. Some throw, as plain Java would. */
@SuppressWarnings("AssignmentExpression") // Each returns what it stored, which keeps it to a line.
enum Operation {
  FLAG((w, i, v) -> (w.nodes[i].flag ^= true) ? 1 : 0),
  TINY((w, i, v) -> w.nodes[i].tiny += (byte) v),
  LETTER((w, i, v) -> w.nodes[i].letter += (char) v),
  SMALL((w, i, v) -> w.nodes[i].next.small -= (short) v),
  NUMBER((w, i, v) -> w.nodes[i].next.number ^= (int) v),
  WIDE((w, i, v) -> w.nodes[i].wide = v),
  SINGLE((w, i, v) -> Float.floatToIntBits(w.nodes[i].single += (float) v)),
  REAL((w, i, v) -> Double.doubleToLongBits(w.nodes[i].real = v / w.doubles[i])),
  READ_NODE((w, i, v) -> w.nodes[i].next.digest()),
  LINK((w, i, v) -> (w.nodes[i].next = w.nodes[slot(v)]).digest()),
  FOLLOW((w, i, v) -> (w.nodes[i] = w.nodes[slot(v)].next).digest()),
  NEW_NODE((w, i, v) -> (w.nodes[i] = new World.Node()).digest()),
  CLONE_NODE((w, i, v) -> (w.nodes[i] = w.nodes[slot(v)].copy()).digest()),

  BOOLEANS((w, i, v) -> (w.booleans[i] = !w.booleans[slot(v)]) ? 1 : 0),
  BYTES((w, i, v) -> w.bytes[i] += (byte) v),
  CHARS((w, i, v) -> w.chars[i] -= (char) v),
  SHORTS((w, i, v) -> w.shorts[i] += (short) v),
  INTS((w, i, v) -> w.ints[i] += (int) v),
  LONGS((w, i, v) -> w.longs[i] += v),
  FLOATS((w, i, v) -> Float.floatToIntBits(w.floats[i] = -w.floats[i] * (float) v)),
  DOUBLES((w, i, v) -> Double.doubleToLongBits(w.doubles[i] -= (double) v)),
  DIVIDE((w, i, v) -> ++w.longs[i] / (w.ints[i] | (v & 3))),
  MAYBE_OUT_OF_BOUNDS((w, i, v) -> w.shorts[i + (int) (v & 1)]++),
  CLONE_INTS((w, i, v) -> (w.ints = w.ints.clone())[i]++),
  COPY_BYTES((w, i, v) -> Arrays.hashCode(w.bytes = Arrays.copyOf(w.bytes, World.SIZE))),
  CLONE_NODES((w, i, v) -> (w.nodes = w.nodes.clone())[i].digest()),
  SHIFT_LONGS(
      (w, i, v) -> {
        System.arraycopy(w.longs, i, w.longs, slot(v), World.SIZE - Math.max(i, slot(v)));
        return Arrays.hashCode(w.longs);
      }),
  FILL_CHARS(
      (w, i, v) -> {
        Arrays.fill(w.chars, i, World.SIZE, (char) v);
        return new String(w.chars).hashCode();
      }),

  LIST_ADD((w, i, v) -> w.list.addAll(w.list.size() / 2, List.of(v, ~v, (long) i)) ? 1 : 0),
  LIST_REMOVE((w, i, v) -> w.list.isEmpty() ? 0 : w.list.remove(i)),
  LIST_FILTER((w, i, v) -> w.list.removeIf(item -> slot(item) == i) ? 1 : 0),
  LIST_COPY((w, i, v) -> (w.list = new ArrayList<>(w.list)).hashCode()),
  LIST_SORT(
      (w, i, v) -> {
        w.list.sort(Comparator.naturalOrder());
        return w.list.hashCode();
      }),
  /** The keys collide, so that bins turn into trees. */
  HASH_MERGE(
      (w, i, v) -> {
        for (int key = 0; key < 4 * i; key++) {
          w.hashed.merge(slot(v) + 256 * key, v, Long::sum);
        }
        return w.hashed.size();
      }),
  HASH_REMOVE((w, i, v) -> w.hashed.remove(slot(v) + 256 * i) == null ? 0 : 1),
  HASH_COPY((w, i, v) -> (w.hashed = new HashMap<>(w.hashed)).hashCode()),
  TREE_PUT((w, i, v) -> w.sorted.merge((int) (v % 16), v, Long::sum)),
  TREE_POLL((w, i, v) -> Objects.hashCode(w.sorted.tailMap(i, true).pollFirstEntry())),
  DEQUE_PUSH((w, i, v) -> w.deque.offerFirst(v) && w.deque.offerLast(~v) ? 1 : 0),
  DEQUE_POP((w, i, v) -> i == 0 ? w.deque.removeLast() : Objects.hashCode(w.deque.poll())),
  TEXT_APPEND((w, i, v) -> w.text.append(v % 100).append(i == 0 ? '€' : 'e').length()),
  TEXT_COPY((w, i, v) -> (w.text = new StringBuilder(w.text).reverse()).toString().hashCode());

  private interface Effect {
    long apply(World world, int index, long value);
  }

  @SuppressWarnings("ImmutableEnumChecker") // No effect captures anything.
  private final Effect effect;

  Operation(Effect effect) {
    this.effect = effect;
  }

  /** Changes the world, and returns something that it read. */
  long apply(World world, int index, long value) {
    return effect.apply(world, index, value);
  }

  private static int slot(long value) {
    return Math.floorMod(value, World.SIZE);
  }
}
