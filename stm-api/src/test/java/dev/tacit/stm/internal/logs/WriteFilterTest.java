package dev.tacit.stm.internal.logs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.spi.Address;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class WriteFilterTest {
  private record Word(int key, long address) {
    static Word random(Random random) {
      return new Word(
          random.nextInt(1 << 24), Address.ofElement(4L * random.nextInt(1 << 28), Address.INT));
    }

    boolean mayBeIn(WriteFilter filter) {
      return filter.mayHave(key, address);
    }
  }

  @Property(seed = "1", tries = 100)
  void hasEveryWordUntilItIsCleared(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 5_000) int size) {
    Random random = new Random(seed);
    WriteFilter filter = new WriteFilter();
    List<Word> words = fill(filter, random, size);
    assertThat(words).allMatch(word -> word.mayBeIn(filter));

    filter.clear();
    fill(filter, random, 1);
    assertThat(words.stream().filter(word -> word.mayBeIn(filter)).count()).isLessThan(10);
  }

  @Test
  void smallFilterRejectsNearlyAllOtherWords() {
    Random random = new Random(1);
    WriteFilter filter = new WriteFilter();
    fill(filter, random, 32);

    assertThat(IntStream.range(0, 10_000).filter(i -> Word.random(random).mayBeIn(filter)).count())
        .isLessThan(200);
  }

  @Test
  void tellsApartTheFieldsOfAnObjectThatHasOneKey() {
    WriteFilter filter = new WriteFilter();
    filter.add(7, Address.ofElement(12, Address.INT));

    assertThat(
            IntStream.range(0, 64)
                .filter(i -> filter.mayHave(7, Address.ofElement(4L * i, Address.INT))))
        .containsExactly(3);
  }

  private static List<Word> fill(WriteFilter filter, Random random, int size) {
    List<Word> words = IntStream.range(0, size).mapToObj(i -> Word.random(random)).toList();
    words.forEach(word -> filter.add(word.key(), word.address()));
    return words;
  }
}
