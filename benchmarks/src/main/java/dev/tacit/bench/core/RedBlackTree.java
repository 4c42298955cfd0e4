package dev.tacit.bench.core;

import dev.tacit.stm.Atomic;
import java.util.List;

/**
 * RBTree: the textbook red-black tree with parent links. Each mirrored pair of cases is written
 * once, with {@code side} true for the right.
 */
// Nodes have identity. The colour rules, which NullAway cannot see, say which relatives exist.
@SuppressWarnings({"NullAway", "ReferenceEquality"})
public final class RedBlackTree implements IntSet {
  private static final class Node {
    final int key;
    boolean red = true;
    Node parent;
    Node left;
    Node right;

    Node(int key, Node parent) {
      this.key = key;
      this.parent = parent;
    }

    Node child(boolean side) {
      return side ? right : left;
    }

    void setChild(boolean side, Node child) {
      if (side) {
        right = child;
      } else {
        left = child;
      }
    }
  }

  private Node root;

  @Atomic
  @Override
  public boolean contains(int key) {
    return find(key) != null;
  }

  @Atomic
  @Override
  public boolean add(int key) {
    Node parent = null;
    for (Node node = root; node != null; node = node.child(key > node.key)) {
      if (node.key == key) {
        return false;
      }
      parent = node;
    }
    Node node = new Node(key, parent);
    if (parent == null) {
      root = node;
    } else {
      parent.setChild(key > parent.key, node);
    }
    balanceAfterAdd(node);
    return true;
  }

  @Atomic
  @Override
  public boolean remove(int key) {
    Node node = find(key);
    if (node == null) {
      return false;
    }
    // The node that leaves its place has at most one child: this one, or else its successor.
    Node moved = node.left == null || node.right == null ? node : leftmost(node.right);
    Node orphan = moved.left != null ? moved.left : moved.right;
    Node parent = moved.parent;
    boolean wasRed = moved.red;
    replace(moved, orphan);
    if (moved != node) {
      replace(node, moved);
      adopt(moved, false, node.left);
      adopt(moved, true, node.right);
      moved.red = node.red;
    }
    if (!wasRed) {
      balanceAfterRemove(orphan, parent == node ? moved : parent);
    }
    return true;
  }

  private Node find(int key) {
    Node node = root;
    while (node != null && node.key != key) {
      node = node.child(key > node.key);
    }
    return node;
  }

  private static Node leftmost(Node node) {
    for (Node left = node.left; left != null; left = left.left) {
      node = left;
    }
    return node;
  }

  private void balanceAfterAdd(Node node) {
    Node parent = node.parent;
    while (isRed(parent)) {
      Node grandparent = parent.parent;
      boolean side = parent.key > grandparent.key;
      Node uncle = grandparent.child(!side);
      grandparent.red = true;
      if (!isRed(uncle)) {
        Node top = (node.key > parent.key) == side ? parent : rotate(parent, side);
        top.red = false;
        rotate(grandparent, !side);
        return;
      }
      parent.red = false;
      uncle.red = false;
      node = grandparent;
      parent = node.parent;
    }
    if (parent == null) {
      node.red = false;
    }
  }

  private void balanceAfterRemove(Node node, Node parent) {
    while (parent != null && !isRed(node)) {
      boolean side = parent.right == node;
      Node sibling = parent.child(!side);
      if (sibling.red) {
        sibling.red = false;
        parent.red = true;
        rotate(parent, side);
        sibling = parent.child(!side);
      }
      if (isRed(sibling.left) || isRed(sibling.right)) {
        Node top = isRed(sibling.child(!side)) ? sibling : rotate(sibling, !side);
        top.red = parent.red;
        parent.red = false;
        top.child(!side).red = false;
        rotate(parent, side);
        return;
      }
      sibling.red = true;
      node = parent;
      parent = node.parent;
    }
    if (isRed(node)) {
      node.red = false;
    }
  }

  /** Moves the node down to that side, and returns the child that takes its place. */
  private Node rotate(Node node, boolean side) {
    Node riser = node.child(!side);
    adopt(node, !side, riser.child(side));
    replace(node, riser);
    adopt(riser, side, node);
    return riser;
  }

  private void replace(Node node, Node replacement) {
    Node parent = node.parent;
    if (parent == null) {
      root = replacement;
    } else {
      parent.setChild(parent.right == node, replacement);
    }
    if (replacement != null) {
      replacement.parent = parent;
    }
  }

  private static void adopt(Node parent, boolean side, Node child) {
    parent.setChild(side, child);
    if (child != null) {
      child.parent = parent;
    }
  }

  private static boolean isRed(Node node) {
    return node != null && node.red;
  }

  @Override
  public List<Integer> keys() {
    return TreeShape.checkedKeys(shape(root));
  }

  private static TreeShape shape(Node node) {
    return node == null
        ? null
        : new TreeShape(node.key, node.red, shape(node.left), shape(node.right));
  }
}
