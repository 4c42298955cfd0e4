package dev.tacit.stm.internal.logs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.internal.api.ElementAccess;
import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.spi.Address;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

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

  /** The sizes lie on both sides of what an idle log keeps, so later rounds reuse a spare. */
  @Property(seed = "1", tries = 30)
  void findsEachWordOfEachUseAndNoneOfAnEarlierOne(@ForAll long seed) {
    Random random = new Random(seed);
    Object[] arrays = {new byte[3_000], new char[3_000], new int[3_000], new long[3_000]};
    RedoLog log = new RedoLog();
    for (int use = 0; use < 4; use++) {
      Map<List<Integer>, Long> written = new HashMap<>();
      for (int write = random.nextInt(1 << random.nextInt(15)); write >= 0; write--) {
        int array = random.nextInt(arrays.length);
        int index = random.nextInt(3_000);
        long address = addressOf(arrays[array], index);
        log.put(log.find(arrays[array], address), arrays[array], address, write, null);
        written.put(List.of(array, index), (long) write);
      }
      Map<List<Integer>, Long> found = new HashMap<>();
      for (int array = 0; array < arrays.length; array++) {
        for (int index = 0; index < 3_000; index++) {
          int entry = log.find(arrays[array], addressOf(arrays[array], index));
          if (entry >= 0 && mayHave(log, arrays[array], index)) {
            found.put(List.of(array, index), log.bits(entry));
          }
        }
      }
      assertThat(found).isEqualTo(written);
      assertThat(log.size()).isEqualTo(written.size());
      log.clear();
    }
  }

  @Test
  void aLongLogLetsTheUnwrittenPartOfAnArrayPass() {
    long[] array = new long[20_000];
    RedoLog log = new RedoLog();
    for (int index = 0; index < 10_000; index++) {
      log.put(-1, array, ElementAccess.address(array, index), 1, null);
    }
    assertThat(IntStream.range(0, array.length).filter(index -> mayHave(log, array, index)))
        .isEqualTo(IntStream.range(0, 10_000).boxed().toList());
  }

  @Test
  void anUndoneBlockLeavesNoTrace() {
    int[] array = new int[100];
    RedoLog log = new RedoLog();
    log.put(-1, array, ElementAccess.address(array, 0), 1, null);
    int outerFloor = log.enterBlock();
    for (int index = 0; index < array.length; index++) {
      long address = ElementAccess.address(array, index);
      log.put(log.find(array, address), array, address, 2, null);
    }
    log.dropBlock(outerFloor);
    assertThat(IntStream.range(0, array.length).filter(index -> mayHave(log, array, index)))
        .containsExactly(0);
  }

  private static long addressOf(Object array, int index) {
    return HeapAccess.element(HeapAccess.elementKind(array), index);
  }

  private static boolean mayHave(RedoLog log, Object array, int index) {
    long address = addressOf(array, index);
    return log.mayHave(System.identityHashCode(array), address, Address.offset(address));
  }
}
