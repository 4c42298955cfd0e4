package dev.tacit.structures;

import org.jspecify.annotations.Nullable;

/**
 * Finds the least of the signal counts of a phaser's parties. Every method must be called in a
 * transaction.
 *
 * <p>Each signalling party has a leaf, and each inner node holds the least count below it: these
 * are the paper's sub-masters. A signal raises its leaf, and climbs only while it was the last to
 * hold a node back. So parties under different nodes do not meet until their groups are complete,
 * and the root, which is all that waiters read, changes once a phase.
 *
 * <p>Leaves are added from left to right, a full tree gets a new root, and vacant leaves are
 * reused.
 */
final class SignalTree {
  /** The count of a leaf that holds nobody back. */
  private static final long VACANT = Long.MAX_VALUE;

  static final class Node {
    private long count = VACANT;
    private int children;
    private @Nullable Node parent;
    private @Nullable Node lastChild;
    private @Nullable Node previousSibling;
    private @Nullable Node nextVacant;

    private Node adopt(Node child) {
      child.parent = this;
      child.previousSibling = lastChild;
      lastChild = child;
      children++;
      return child;
    }

    /** Stops at a child that still holds this node back, so as to read few of the others. */
    private long leastBelow() {
      long least = VACANT;
      for (Node child = lastChild; child != null && least > count; child = child.previousSibling) {
        least = Math.min(least, child.count);
      }
      return least;
    }
  }

  private final int degree;
  private Node root = new Node();
  private Node lastLeaf = root;
  private @Nullable Node firstVacant = root;

  SignalTree(int degree) {
    this.degree = degree;
  }

  long least() {
    return root.count;
  }

  /** Returns a leaf with that count. */
  Node join(long count) {
    Node leaf = firstVacant;
    if (leaf == null) {
      leaf = addAfter(lastLeaf);
      lastLeaf = leaf;
    } else {
      firstVacant = leaf.nextVacant;
    }
    for (Node node = leaf; node != null && node.count > count; node = node.parent) {
      node.count = count;
    }
    return leaf;
  }

  void raise(Node leaf, long count) {
    leaf.count = count;
    for (Node node = leaf.parent; node != null; node = node.parent) {
      long least = node.leastBelow();
      if (least == node.count) {
        return;
      }
      node.count = least;
    }
  }

  void leave(Node leaf) {
    raise(leaf, VACANT);
    leaf.nextVacant = firstVacant;
    firstVacant = leaf;
  }

  /** Adds a node to the level whose last one is given. */
  private Node addAfter(Node last) {
    Node parent = last.parent;
    if (parent == null) {
      parent = new Node();
      parent.count = last.count;
      parent.adopt(last);
      root = parent;
    }
    return (parent.children < degree ? parent : addAfter(parent)).adopt(new Node());
  }
}
