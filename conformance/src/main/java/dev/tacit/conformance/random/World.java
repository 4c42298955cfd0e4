package dev.tacit.conformance.random;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The state that random transactions work on. Every operation is a function of it alone. */
final class World {
  static final int SIZE = 4;

  /** An object with a field of each type. */
  static final class Node implements Cloneable {
    boolean flag;
    byte tiny;
    char letter;
    short small;
    int number;
    volatile long wide;
    float single;
    double real;
    Node next = this;

    Node copy() {
      try {
        return (Node) super.clone();
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }

    long digest() {
      long whole = (flag ? 1 : 0) + 3L * tiny + 5L * letter + 7L * small + 11L * number + 13 * wide;
      return whole + 17L * Float.floatToIntBits(single) + 19 * Double.doubleToLongBits(real);
    }
  }

  Node[] nodes = {new Node(), new Node(), new Node(), new Node()};
  boolean[] booleans = new boolean[SIZE];
  byte[] bytes = new byte[SIZE];
  char[] chars = new char[SIZE];
  short[] shorts = new short[SIZE];
  int[] ints = new int[SIZE];
  long[] longs = new long[SIZE];
  float[] floats = new float[SIZE];
  double[] doubles = new double[SIZE];
  List<Long> list = new ArrayList<>();
  Map<Integer, Long> hashed = new HashMap<>();
  final NavigableMap<Integer, Long> sorted = new TreeMap<>();
  final Deque<Long> deque = new ArrayDeque<>();
  StringBuilder text = new StringBuilder();

  /** Returns the whole state as text, with the shape of the graph of nodes. */
  String describe() {
    Object[] parts = {
      booleans, bytes, chars, shorts, ints, longs, floats, doubles, list, hashed, sorted, deque,
      text
    };
    StringBuilder description = new StringBuilder(Arrays.deepToString(parts));
    IdentityHashMap<Node, Integer> seen = new IdentityHashMap<>();
    for (Node root : nodes) {
      Node node = root;
      for (; seen.putIfAbsent(node, seen.size()) == null; node = node.next) {
        description.append(' ').append(node.digest());
      }
      description.append(" ->").append(seen.get(node));
    }
    return description.toString();
  }
}
