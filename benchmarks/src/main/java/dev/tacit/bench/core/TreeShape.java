package dev.tacit.bench.core;

import static dev.tacit.bench.Invariants.require;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A copy of a red-black tree, on which every implementation's invariants are checked. */
public record TreeShape(int key, boolean red, @Nullable TreeShape left, @Nullable TreeShape right) {
  /** Checks the colours, and returns the keys from left to right. */
  public static List<Integer> checkedKeys(@Nullable TreeShape root) {
    List<Integer> keys = new ArrayList<>();
    blackHeight(root, true, keys);
    return keys;
  }

  private static int blackHeight(
      @Nullable TreeShape node, boolean mustBeBlack, List<Integer> keys) {
    if (node == null) {
      return 0;
    }
    require(!(node.red && mustBeBlack), "the root and the children of a red node are black");
    int height = blackHeight(node.left, node.red, keys);
    keys.add(node.key);
    require(height == blackHeight(node.right, node.red, keys), "all paths are equally black");
    return node.red ? height : height + 1;
  }
}
