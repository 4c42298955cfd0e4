package dev.tacit.bench.peers;

import dev.tacit.bench.core.HandleTree;
import dev.tacit.bench.core.TreeShape;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** RBTree on another STM, with a ref for each field that changes. */
@SuppressWarnings({"unchecked", "NullAway"}) // Each ref holds only its field's type.
public final class PeerTree<T, R> extends HandleTree<T, PeerTree.Node<R>> {
  /** The colour is a {@code Boolean}: Multiverse's lean transactions take only object refs. */
  public record Node<R>(int key, R red, R parent, R left, R right) {}

  private final Peer<T, R, ?> stm;
  private final R root;

  public PeerTree(Peer<T, R, ?> stm) {
    this.stm = stm;
    this.root = stm.newRef(null);
  }

  @Override
  public boolean add(int key) {
    return stm.update(tx -> insert(tx, key) && changed(tx));
  }

  @Override
  public boolean remove(int key) {
    return stm.update(tx -> delete(tx, key) && changed(tx));
  }

  private boolean changed(T tx) {
    stm.preventWriteSkew(tx, root);
    return true;
  }

  @Override
  public boolean contains(int key) {
    return stm.query(tx -> find(tx, key) != null);
  }

  @Override
  public List<Integer> keys() {
    return stm.inspect(tx -> TreeShape.checkedKeys(shape(tx, root(tx))));
  }

  @Override
  protected Node<R> newNode(int key, @Nullable Node<R> parent) {
    return new Node<>(
        key, stm.newRef(true), stm.newRef(parent), stm.newRef(null), stm.newRef(null));
  }

  @Override
  protected int key(Node<R> node) {
    return node.key;
  }

  @Override
  protected @Nullable Node<R> root(T tx) {
    return (Node<R>) stm.get(tx, root);
  }

  @Override
  protected void setRoot(T tx, @Nullable Node<R> node) {
    stm.set(tx, root, node);
  }

  @Override
  protected @Nullable Node<R> child(T tx, Node<R> node, boolean side) {
    return (Node<R>) stm.get(tx, side ? node.right : node.left);
  }

  @Override
  protected void setChild(T tx, Node<R> node, boolean side, @Nullable Node<R> child) {
    stm.set(tx, side ? node.right : node.left, child);
  }

  @Override
  protected @Nullable Node<R> parent(T tx, Node<R> node) {
    return (Node<R>) stm.get(tx, node.parent);
  }

  @Override
  protected void setParent(T tx, Node<R> node, @Nullable Node<R> parent) {
    stm.set(tx, node.parent, parent);
  }

  @Override
  protected boolean red(T tx, Node<R> node) {
    return (Boolean) stm.get(tx, node.red);
  }

  @Override
  protected void setRed(T tx, Node<R> node, boolean red) {
    stm.set(tx, node.red, red);
  }
}
