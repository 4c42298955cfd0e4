package dev.tacit.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.bench.core.IntSet;
import dev.tacit.bench.core.RedBlackTree;
import dev.tacit.bench.core.SortedList;
import dev.tacit.bench.core.TreeShape;
import dev.tacit.bench.paper.ObjectList;
import dev.tacit.bench.paper.ObjectTree;
import dev.tacit.bench.peers.PeerList;
import dev.tacit.bench.peers.PeerTree;
import dev.tacit.bench.peers.ScalaStm;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class IntSetTest {
  static Stream<IntSet> sets() {
    return Stream.of(
        new SortedList(),
        new RedBlackTree(),
        new PeerList<>(new ScalaStm()),
        new PeerTree<>(new ScalaStm()),
        new ObjectList(ObjectList.Opening.RELEASE),
        new ObjectTree());
  }

  /** The set swells and drains, and a tree's colours are checked after every step. */
  @ParameterizedTest
  @MethodSource("sets")
  void behavesAsTreeSetDoes(IntSet set) {
    Set<Integer> model = new TreeSet<>();
    Random random = new Random(1);
    for (int step = 0; step < 3000; step++) {
      int key = random.nextInt(48);
      assertThat(set.contains(key)).isEqualTo(model.contains(key));
      if (random.nextInt(100) < (step / 300 % 2 == 0 ? 75 : 5)) {
        assertThat(set.add(key)).isEqualTo(model.add(key));
      } else {
        assertThat(set.remove(key)).isEqualTo(model.remove(key));
      }
      assertThat(set.keys()).isEqualTo(List.copyOf(model));
    }
  }

  @Test
  void wrongColoursAreNoticed() {
    TreeShape red = new TreeShape(0, true, null, null);
    TreeShape black = new TreeShape(0, false, null, null);
    TreeShape twoReds = new TreeShape(2, false, new TreeShape(1, true, red, null), null);

    assertThatThrownBy(() -> TreeShape.checkedKeys(red)).hasMessageContaining("root");
    assertThatThrownBy(() -> TreeShape.checkedKeys(twoReds)).hasMessageContaining("red node");
    assertThatThrownBy(() -> TreeShape.checkedKeys(new TreeShape(1, false, black, null)))
        .hasMessageContaining("equally black");
  }
}
