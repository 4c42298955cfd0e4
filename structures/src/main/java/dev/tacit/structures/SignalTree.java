package dev.tacit.structures;

import java.util.Objects;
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
 * <p>Leaves are added from left to right, and a full tree gets a new root. When a party leaves, the
 * one on the last leaf moves into its place, so the tree is always as small as its parties allow.
 */
final class SignalTree {
  /** The count of a leaf that holds nobody back. */
  private static final long VACANT = Long.MAX_VALUE;

  /** A party's hold on a leaf. */
  static final class Seat {
    private Node leaf;

    private Seat(Node leaf) {
      this.leaf = leaf;
    }
  }

  private static final class Node {
    private long count = VACANT;
    private int children;
    private @Nullable Node parent;
    private @Nullable Node lastChild;
    private @Nullable Node previousSibling;
    private @Nullable Seat seat;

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

  SignalTree(int degree) {
    this.degree = degree;
  }

  long least() {
    return root.count;
  }

  /** Returns a seat with that count. */
  Seat join(long count) {
    if (lastLeaf.seat != null) {
      lastLeaf = addAfter(lastLeaf);
    }
    Seat seat = new Seat(lastLeaf);
    lastLeaf.seat = seat;
    set(lastLeaf, count);
    return seat;
  }

  void raise(Seat seat, long count) {
    set(seat.leaf, count);
  }

  void leave(Seat seat) {
    Node last = lastLeaf;
    Node freed = seat.leaf;
    Seat moving = Objects.requireNonNull(last.seat);
    moving.leaf = freed;
    freed.seat = moving;
    set(freed, last.count);
    last.seat = null;
    set(last, VACANT);
    drop(last);
    seat.leaf = new Node(); // A closed party keeps no part of the tree alive.
  }

  private static void set(Node leaf, long count) {
    boolean lower = count < leaf.count;
    leaf.count = count;
    for (Node node = leaf.parent; node != null; node = node.parent) {
      long least = lower ? Math.min(count, node.count) : node.leastBelow();
      if (least == node.count) {
        return;
      }
      node.count = least;
    }
  }

  /** Removes the last node of a level, unless it is the root, and the nodes that this idles. */
  private void drop(Node last) {
    Node parent = last.parent;
    if (parent == null) {
      return;
    }
    parent.lastChild = last.previousSibling;
    parent.children--;
    if (parent.lastChild == null) {
      drop(parent);
      return;
    }
    if (parent.parent == null && parent.children == 1) {
      root = parent.lastChild;
      root.parent = null;
    }
    Node leaf = parent.lastChild;
    while (leaf.lastChild != null) {
      leaf = leaf.lastChild;
    }
    lastLeaf = leaf;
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
