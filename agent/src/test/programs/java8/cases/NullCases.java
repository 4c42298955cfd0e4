package cases;

import java.util.*;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.function.*;
import java.util.function.Function;

/** The messages must be the JVM's own, "because" clause and all. */
public class NullCases {
  static String unset;

  String name;
  RuntimeException error;
  final int[] indexes = {0};
  final Node[][] nodes = {{null, new Node()}};

  static class Node {
    Node next;
    Node other;
    long weight;

    private int depth() {
      return 0;
    }

    @Override
    public String toString() {
      return "node";
    }
  }

  private static String messageOf(Runnable code) {
    try {
      code.run();
      return "no exception";
    } catch (NullPointerException e) {
      return e.getMessage();
    }
  }

  private static long weigh(long extra, Node node) {
    return node.weight + extra;
  }

  private Node find(String key, int[] hints) {
    return null;
  }

  public Object fieldsAndElements() {
    return Arrays.asList(
        messageOf(() -> name.length()),
        messageOf(() -> unset.substring(1, 2)),
        messageOf(() -> nodes[0][1].next.next.weight++),
        messageOf(() -> nodes[indexes[0]][0].weight = 1),
        messageOf(() -> nodes[0][indexes.length - 1].depth()),
        messageOf(() -> new Node().next.getClass()));
  }

  public Object localsAndResults() {
    return Arrays.asList(
        messageOf(() -> weigh(1, null)),
        messageOf(() -> find("", indexes).toString()),
        messageOf(() -> (indexes[0] == 0 ? find("", null) : nodes[0][0]).toString()),
        messageOf(
            () -> {
              for (Node[] row : nodes) {
                for (Node node : row) {
                  node.next = node;
                }
              }
            }));
  }

  public Object longChains() {
    Node node = new Node();
    node.next = new Node();
    node.next.next = node;
    return messageOf(() -> node.next.next.next.next.next.next.other.other.depth());
  }

  public Object methodReferences() {
    ToIntFunction<String> length = String::length;
    Function<Node, String> describe = Node::toString;
    return messageOf(() -> length.applyAsInt(name)) + messageOf(() -> describe.apply(null));
  }

  public Object inTheJdk() {
    return messageOf(() -> new ArrayList<String>().addAll(null));
  }

  public synchronized Object failsToLock() {
    synchronized (name) {
      return null;
    }
  }

  public Object failsToThrow() {
    throw error;
  }

  public Object failsToCloneAnArray() {
    int[] numbers = null;
    return numbers.clone();
  }

  public Object failsToCloneAnArrayOfObjects() {
    String[][] names = null;
    return names.clone();
  }
}
