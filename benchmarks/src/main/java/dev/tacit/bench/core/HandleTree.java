package dev.tacit.bench.core;

import org.jspecify.annotations.Nullable;

/**
 * {@link RedBlackTree}, step for step, for the STMs in which each access names its transaction.
 *
 * @param <T> the transaction
 * @param <N> a node
 */
// Nodes have identity. The colour rules, which NullAway cannot see, say which relatives exist.
@SuppressWarnings({"NullAway", "ReferenceEquality"})
public abstract class HandleTree<T, N> implements IntSet {
  /** Returns a red node without children. */
  protected abstract N newNode(int key, @Nullable N parent);

  protected abstract int key(N node);

  protected abstract @Nullable N root(T tx);

  protected abstract void setRoot(T tx, @Nullable N node);

  protected abstract @Nullable N child(T tx, N node, boolean side);

  protected abstract void setChild(T tx, N node, boolean side, @Nullable N child);

  protected abstract @Nullable N parent(T tx, N node);

  protected abstract void setParent(T tx, N node, @Nullable N parent);

  protected abstract boolean red(T tx, N node);

  protected abstract void setRed(T tx, N node, boolean red);

  protected final boolean insert(T tx, int key) {
    N parent = null;
    for (N node = root(tx); node != null; node = child(tx, node, key > key(node))) {
      if (key(node) == key) {
        return false;
      }
      parent = node;
    }
    N node = newNode(key, parent);
    if (parent == null) {
      setRoot(tx, node);
    } else {
      setChild(tx, parent, key > key(parent), node);
    }
    balanceAfterAdd(tx, node);
    return true;
  }

  protected final boolean delete(T tx, int key) {
    N node = find(tx, key);
    if (node == null) {
      return false;
    }
    N moved =
        child(tx, node, false) == null || child(tx, node, true) == null
            ? node
            : leftmost(tx, child(tx, node, true));
    N orphan = child(tx, moved, child(tx, moved, false) == null);
    N parent = parent(tx, moved);
    boolean wasRed = red(tx, moved);
    replace(tx, moved, orphan);
    if (moved != node) {
      replace(tx, node, moved);
      adopt(tx, moved, false, child(tx, node, false));
      adopt(tx, moved, true, child(tx, node, true));
      setRed(tx, moved, red(tx, node));
    }
    if (!wasRed) {
      balanceAfterRemove(tx, orphan, parent == node ? moved : parent);
    }
    return true;
  }

  protected final @Nullable N find(T tx, int key) {
    N node = root(tx);
    while (node != null && key(node) != key) {
      node = child(tx, node, key > key(node));
    }
    return node;
  }

  protected final @Nullable TreeShape shape(T tx, @Nullable N node) {
    if (node == null) {
      return null;
    }
    TreeShape left = shape(tx, child(tx, node, false));
    return new TreeShape(key(node), red(tx, node), left, shape(tx, child(tx, node, true)));
  }

  private N leftmost(T tx, N node) {
    for (N left = child(tx, node, false); left != null; left = child(tx, left, false)) {
      node = left;
    }
    return node;
  }

  private void balanceAfterAdd(T tx, N node) {
    N parent = parent(tx, node);
    while (isRed(tx, parent)) {
      N grandparent = parent(tx, parent);
      boolean side = key(parent) > key(grandparent);
      N uncle = child(tx, grandparent, !side);
      setRed(tx, grandparent, true);
      if (!isRed(tx, uncle)) {
        N top = (key(node) > key(parent)) == side ? parent : rotate(tx, parent, side);
        setRed(tx, top, false);
        rotate(tx, grandparent, !side);
        return;
      }
      setRed(tx, parent, false);
      setRed(tx, uncle, false);
      node = grandparent;
      parent = parent(tx, node);
    }
    if (parent == null) {
      setRed(tx, node, false);
    }
  }

  private void balanceAfterRemove(T tx, N node, N parent) {
    while (parent != null && !isRed(tx, node)) {
      boolean side = child(tx, parent, true) == node;
      N sibling = child(tx, parent, !side);
      if (red(tx, sibling)) {
        setRed(tx, sibling, false);
        setRed(tx, parent, true);
        rotate(tx, parent, side);
        sibling = child(tx, parent, !side);
      }
      if (isRed(tx, child(tx, sibling, false)) || isRed(tx, child(tx, sibling, true))) {
        N top = isRed(tx, child(tx, sibling, !side)) ? sibling : rotate(tx, sibling, !side);
        setRed(tx, top, red(tx, parent));
        setRed(tx, parent, false);
        setRed(tx, child(tx, top, !side), false);
        rotate(tx, parent, side);
        return;
      }
      setRed(tx, sibling, true);
      node = parent;
      parent = parent(tx, node);
    }
    if (isRed(tx, node)) {
      setRed(tx, node, false);
    }
  }

  private N rotate(T tx, N node, boolean side) {
    N riser = child(tx, node, !side);
    adopt(tx, node, !side, child(tx, riser, side));
    replace(tx, node, riser);
    adopt(tx, riser, side, node);
    return riser;
  }

  private void replace(T tx, N node, N replacement) {
    N parent = parent(tx, node);
    if (parent == null) {
      setRoot(tx, replacement);
    } else {
      setChild(tx, parent, child(tx, parent, true) == node, replacement);
    }
    if (replacement != null) {
      setParent(tx, replacement, parent);
    }
  }

  private void adopt(T tx, N parent, boolean side, N child) {
    setChild(tx, parent, side, child);
    if (child != null) {
      setParent(tx, child, parent);
    }
  }

  private boolean isRed(T tx, N node) {
    return node != null && red(tx, node);
  }
}
