package dev.tacit.stm.internal.logs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.spi.Address;
import java.lang.reflect.Array;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Runs random stores, loops and nested blocks in place, against copies that blocks restore. */
class UndoModelTest {
  /** An array, with what it should hold and which of its elements the attempt has written. */
  private static final class Subject {
    final Object array;
    final int kind;
    long[] values;
    BitSet written = new BitSet();

    Subject(int kind, int length) {
      this.kind = kind;
      this.array =
          kind == Address.INT
              ? new int[length]
              : kind == Address.LONG ? new long[length] : new Long[length];
      this.values = new long[length];
    }

    Subject(Subject original) {
      this.kind = original.kind;
      this.array = original.array;
      this.values = original.values.clone();
      this.written = (BitSet) original.written.clone();
    }

    long address(int index) {
      return HeapAccess.element(kind, index);
    }

    void store(int index, int value) {
      values[index] = value;
      HeapAccess.store(array, address(index), value, value == 0 ? null : Long.valueOf(value));
    }

    void check() {
      long[] heap = new long[values.length];
      for (int i = 0; i < heap.length; i++) {
        heap[i] = Array.get(array, i) instanceof Number number ? number.longValue() : 0;
      }
      assertThat(Arrays.mismatch(heap, values)).as("the first wrong element").isEqualTo(-1);
    }
  }

  private record Block(int mark, long birth, List<Subject> before) {}

  private static final int[] KINDS = {Address.INT, Address.LONG, Address.REF};
  private static final int SHARED = KINDS.length;

  private UndoLog log;
  private FreshObjects fresh;
  private Random random;

  /** The shared arrays, and then the attempt's own. */
  private List<Subject> subjects;

  /** The innermost is first. */
  private Deque<Block> blocks;

  /** The elements of each shared array that plain code may own, since no block has written them. */
  private List<BitSet> untouched;

  @Property(seed = "1", tries = 150)
  void restoresExactlyWhatEachBlockWrote(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 200) int length) {
    random = new Random(seed);
    log = new UndoLog();
    fresh = new FreshObjects();
    subjects =
        new ArrayList<>(IntStream.of(KINDS).mapToObj(kind -> new Subject(kind, length)).toList());
    for (int attempt = 0; attempt < 3; attempt++) {
      begin();
      for (int steps = random.nextInt(150); steps > 0; steps--) {
        step(length);
      }
      checkTheWordsAreThoseWritten();
      end();
    }
  }

  private void begin() {
    blocks = new ArrayDeque<>();
    untouched = new ArrayList<>();
    for (Subject subject : subjects) {
      subject.written.clear();
      untouched.add(new BitSet());
      untouched.get(untouched.size() - 1).set(0, subject.values.length);
    }
    enterBlock();
  }

  private void step(int length) {
    int which = random.nextInt(subjects.size());
    switch (random.nextInt(20)) {
      case 0, 1 -> enterBlock();
      case 2 -> leaveNestedBlock(false);
      case 3 -> leaveNestedBlock(true);
      case 4 -> compact();
      case 5 -> hideAndReapply();
      case 6 -> allocate(length);
      case 7, 8 -> storePlainly(random.nextInt(SHARED), random.nextInt(length));
      case 9, 10, 11, 12 -> loop(which, length);
      case 13 -> random.ints(random.nextInt(1500), 0, length).forEach(index -> store(which, index));
      default -> store(which, random.nextInt(length));
    }
  }

  private void end() {
    if (random.nextBoolean()) {
      undo(blocks.getLast());
    }
    log.clear();
    fresh.clear();
    subjects.forEach(Subject::check);
    subjects.subList(SHARED, subjects.size()).clear();
    assertThat(log.weight()).isZero();
  }

  private void store(int which, int index) {
    Subject subject = subjects.get(which);
    Object array = subject.array;
    long address = subject.address(index);
    if (!log.page.tryAdd(
        array, address, HeapAccess.bits(array, address), HeapAccess.ref(array, address))) {
      boolean spared = fresh.birthOf(array) >= blocks.element().birth();
      if (!spared) {
        log.save(array, address);
      }
      log.pace(spared);
    }
    write(which, index);
  }

  /**
   * A loop's range is saved first, and is cut if the loop ends early, perhaps after a compaction.
   */
  private void loop(int which, int length) {
    Subject subject = subjects.get(which);
    int from = random.nextBoolean() ? 0 : random.nextInt(length);
    int to = from + random.nextInt(length - from + 1);
    SavedRange range = log.saveRange(subject.array, subject.kind, from, to);
    int missed =
        range == SavedRange.NONE || random.nextBoolean() ? 0 : random.nextInt(to - from + 1);
    int start = random.nextBoolean() ? from : from + missed;
    int end = start + to - from - missed;
    IntStream.range(start, end).forEach(index -> write(which, index));
    if (random.nextInt(4) == 0) {
      compact();
    }
    range.cut(start, end);
  }

  private void write(int which, int index) {
    subjects.get(which).store(index, random.nextInt(4));
    subjects.get(which).written.set(index);
    if (which < SHARED) {
      untouched.get(which).clear(index);
    }
  }

  private void storePlainly(int which, int from) {
    int index = untouched.get(which).nextSetBit(from);
    if (index >= 0) {
      int value = random.nextInt();
      subjects.get(which).store(index, value);
      blocks.forEach(block -> block.before().get(which).values[index] = value);
    }
  }

  private void allocate(int length) {
    Subject subject = new Subject(KINDS[random.nextInt(KINDS.length)], length);
    fresh.add(subject.array);
    subjects.add(subject);
  }

  private void enterBlock() {
    blocks.push(
        new Block(log.size(), fresh.nextBirth(), subjects.stream().map(Subject::new).toList()));
    log.changeBlock();
  }

  private void leaveNestedBlock(boolean undone) {
    if (blocks.size() > 1) {
      Block block = blocks.pop();
      if (undone) {
        undo(block);
      }
    }
  }

  /** The arrays that the block made keep their contents. */
  private void undo(Block block) {
    log.revert(block.mark(), fresh, block.birth());
    log.truncate(block.mark());
    log.changeBlock();
    for (int i = 0; i < block.before().size(); i++) {
      subjects.set(i, block.before().get(i));
    }
    subjects.forEach(Subject::check);
    assertThat(log.size()).isEqualTo(block.mark());
  }

  private void compact() {
    log.compact(blocks.element().mark(), fresh, blocks.element().birth());
  }

  private void hideAndReapply() {
    log.revert(0, fresh, 0);
    blocks.getLast().before().forEach(Subject::check);
    subjects.subList(SHARED, subjects.size()).forEach(Subject::check);
    log.reapply(fresh);
    subjects.forEach(Subject::check);
  }

  private void checkTheWordsAreThoseWritten() {
    for (Subject subject : subjects.subList(0, SHARED)) {
      Set<Long> visited = new HashSet<>();
      log.forEach(
          address -> Address.kind(address) == subject.kind,
          (base, address) -> {
            if (base == subject.array) {
              visited.add(address);
            }
          });
      assertThat(visited)
          .isEqualTo(new HashSet<>(subject.written.stream().mapToObj(subject::address).toList()));
      int index = random.nextInt(subject.values.length);
      assertThat(log.count(subject.array, subject.address(index)) > 0)
          .isEqualTo(subject.written.get(index));
      if (!visited.isEmpty()) {
        assertThat(log.hasAny(address -> Address.kind(address) == subject.kind)).isTrue();
      }
    }
  }
}
