package dev.tacit.stm.internal.logs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.internal.api.ElementAccess;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Runs random writes and nested blocks against plain copies of an array. */
class RedoLogTest {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Block(int outerFloor, long[] before) {}

  @Property(seed = "1", tries = 300)
  void behavesAsACopyThatBlocksRestore(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 400) int words) {
    Random random = new Random(seed);
    long[] heap = random.longs(words).toArray();
    long[] model = heap.clone();
    RedoLog log = new RedoLog();
    Deque<Block> blocks = new ArrayDeque<>();

    for (int step = 0; step < 600 || !blocks.isEmpty(); step++) {

      int index = random.nextInt(words);
      long address = ElementAccess.address(heap, index);
      int choice = random.nextInt(step < 600 ? 40 : 2);
      if (choice == 0 && !blocks.isEmpty()) {
        log.mergeBlock(blocks.pop().outerFloor());
      } else if (choice == 1 && !blocks.isEmpty()) {

        Block block = blocks.pop();
        log.dropBlock(block.outerFloor());
        model = block.before();
      } else if (choice == 2 || choice == 3) {
        blocks.push(new Block(log.enterBlock(), model.clone()));
      } else if (choice < 20) {
        model[index] = random.nextLong();
        log.put(log.find(heap, address), heap, address, model[index], null);
      }
      int entry = log.find(heap, address);
      assertThat(entry < 0 ? heap[index] : log.bits(entry)).isEqualTo(model[index]);
    }

    Set<Long> addresses = new HashSet<>();
    for (int entry = 0; entry < log.size(); entry++) {
      assertThat(addresses.add(log.address(entry))).as("each word once").isTrue();
    }
    log.writeBack();
    assertThat(Arrays.mismatch(heap, model)).isEqualTo(-1);
    log.clear();
    assertThat(log.find(heap, ElementAccess.address(heap, 0))).isEqualTo(-1);
  }
}
