package dev.tacit.bench.paper;

import dev.tacit.bench.core.HandleTree;
import dev.tacit.bench.core.TreeShape;
import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.explicit.TxObject;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** RBTree, with one object for each node. */
public final class ObjectTree extends HandleTree<Transaction, ObjectTree.Node> {
  /** A key, and all that changes about its node. */
  public record Node(int key, TxObject<Fields> fields) {}

  /** One version of a node. */
  public static final class Fields {
    private boolean red = true;
    private @Nullable Node parent;
    private @Nullable Node left;
    private @Nullable Node right;

    private Fields copy() {
      Fields copy = new Fields();
      copy.red = red;
      copy.parent = parent;
      copy.left = left;
      copy.right = right;
      return copy;
    }
  }

  /** Its left child is the root. */
  private final Node header = newNode(0, null);

  @Override
  public boolean add(int key) {
    return Transaction.call(tx -> insert(tx, key));
  }

  @Override
  public boolean remove(int key) {
    return Transaction.call(tx -> delete(tx, key));
  }

  @Override
  public boolean contains(int key) {
    return Transaction.call(tx -> find(tx, key) != null);
  }

  @Override
  public List<Integer> keys() {
    return Transaction.call(tx -> TreeShape.checkedKeys(shape(tx, root(tx))));
  }

  @Override
  protected Node newNode(int key, @Nullable Node parent) {
    Fields fields = new Fields();
    fields.parent = parent;
    return new Node(key, new TxObject<>(fields, Fields::copy));
  }

  @Override
  protected int key(Node node) {
    return node.key;
  }

  @Override
  protected @Nullable Node root(Transaction tx) {
    return child(tx, header, false);
  }

  @Override
  protected void setRoot(Transaction tx, @Nullable Node node) {
    setChild(tx, header, false, node);
  }

  @Override
  protected @Nullable Node child(Transaction tx, Node node, boolean side) {
    Fields fields = tx.openRead(node.fields);
    return side ? fields.right : fields.left;
  }

  @Override
  protected void setChild(Transaction tx, Node node, boolean side, @Nullable Node child) {
    Fields fields = tx.openWrite(node.fields);
    if (side) {
      fields.right = child;
    } else {
      fields.left = child;
    }
  }

  @Override
  protected @Nullable Node parent(Transaction tx, Node node) {
    return tx.openRead(node.fields).parent;
  }

  @Override
  protected void setParent(Transaction tx, Node node, @Nullable Node parent) {
    tx.openWrite(node.fields).parent = parent;
  }

  @Override
  protected boolean red(Transaction tx, Node node) {
    return tx.openRead(node.fields).red;
  }

  @Override
  protected void setRed(Transaction tx, Node node, boolean red) {
    tx.openWrite(node.fields).red = red;
  }
}
