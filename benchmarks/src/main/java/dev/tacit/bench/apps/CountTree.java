package dev.tacit.bench.apps;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Records of yes-or-no variables as a tree of their prefixes, which counts those that match. */
final class CountTree {
  /** That a variable has a value, 0 or 1. */
  static final class Condition {
    final int variable;
    int value;

    Condition(int variable) {
      this.variable = variable;
    }
  }

  private static final class Node {
    final @Nullable Node[] children = new Node[2];
    int count;
  }

  private final Node root = new Node();

  void add(int[] values) {
    Node node = root;
    node.count++;
    for (int value : values) {
      Node child = node.children[value];
      if (child == null) {
        child = new Node();
        node.children[value] = child;
      }
      child.count++;
      node = child;
    }
  }

  /** Counts the records that meet all the conditions, which ascend by variable. */
  int count(List<Condition> query) {
    return count(root, 0, query, 0);
  }

  private static int count(@Nullable Node node, int variable, List<Condition> query, int met) {
    if (node == null) {
      return 0;
    }
    if (met == query.size()) {
      return node.count;
    }
    Condition condition = query.get(met);
    if (condition.variable == variable) {
      return count(node.children[condition.value], variable + 1, query, met + 1);
    }
    return count(node.children[0], variable + 1, query, met)
        + count(node.children[1], variable + 1, query, met);
  }
}
