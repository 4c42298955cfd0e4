package dev.tacit.verification.history;

import static dev.tacit.verification.history.Event.ENTER;
import static dev.tacit.verification.history.Event.KEEP;
import static dev.tacit.verification.history.Event.UNDO;
import static dev.tacit.verification.history.Event.read;
import static dev.tacit.verification.history.Event.write;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Checks the checker. Each bad history stands beside a good one that differs in one point. */
class OpacityTest {
  private static final int X = 0;
  private static final int Y = 1;

  @Test
  void lostUpdate() {
    Attempt first = committed(1, 9, read(X, 0), write(X, 1));
    assertThat(isOpaque(first, committed(2, 8, read(X, 0), write(X, 1)))).isFalse();
    assertThat(isOpaque(first, committed(2, 8, read(X, 1), write(X, 2)))).isTrue();
  }

  @Test
  void writeSkew() {
    Attempt first = committed(1, 9, read(X, 0), write(Y, 1));
    assertThat(isOpaque(first, committed(2, 8, read(Y, 0), write(X, 1)))).isFalse();
    assertThat(isOpaque(first, dropped(2, 8, read(Y, 0), write(X, 1)))).isTrue();
  }

  @Test
  void tornViewInADroppedAttempt() {
    Attempt writer = committed(1, 9, write(X, 1), write(Y, 1));
    assertThat(isOpaque(writer, dropped(2, 8, read(X, 0), read(Y, 1)))).isFalse();
    assertThat(isOpaque(writer, dropped(2, 8, read(X, 0), read(Y, 0)))).isTrue();
  }

  @Test
  void readOfADroppedWrite() {
    Attempt reader = committed(2, 8, read(X, 1));
    assertThat(isOpaque(dropped(1, 9, write(X, 1)), reader)).isFalse();
    assertThat(isOpaque(committed(1, 9, write(X, 1)), reader)).isTrue();
  }

  @Test
  void staleReadAfterTheWriterReturned() {
    Attempt writer = committed(1, 3, write(X, 1));
    assertThat(isOpaque(writer, committed(4, 5, read(X, 0)))).isFalse();
    assertThat(isOpaque(writer, committed(2, 5, read(X, 0)))).isTrue();
  }

  @Test
  void readFromTheFuture() {
    Attempt writer = committed(4, 6, write(X, 1));
    assertThat(isOpaque(writer, committed(1, 3, read(X, 1)))).isFalse();
    assertThat(isOpaque(writer, committed(1, 5, read(X, 1)))).isTrue();
  }

  @Test
  void cycleThroughAReader() {
    Attempt first = committed(1, 9, read(X, 0), write(Y, 1));
    Attempt second = committed(2, 8, write(X, 1));
    assertThat(isOpaque(first, second, committed(3, 7, read(Y, 0), read(X, 1)))).isFalse();
    assertThat(isOpaque(first, second, committed(3, 7, read(Y, 1), read(X, 0)))).isTrue();
  }

  @Test
  void readersThatDisagreeOnTheOrder() {
    Attempt x = committed(1, 9, write(X, 1));
    Attempt y = committed(1, 9, write(Y, 1));
    Attempt reader = dropped(1, 9, read(X, 1), read(Y, 0));
    assertThat(isOpaque(x, y, reader, dropped(1, 9, read(X, 0), read(Y, 1)))).isFalse();
    assertThat(isOpaque(x, y, reader, dropped(1, 9, read(X, 1), read(Y, 1)))).isTrue();
  }

  @Test
  void lateStoreOverAValueThatReturned() {
    Attempt up = committed(1, 9, read(X, 0), write(X, 1));
    Attempt down = committed(2, 3, read(X, 1), write(X, 0));
    assertThat(isOpaque(up, down, committed(10, 11, read(X, 1)))).isFalse();
    assertThat(isOpaque(up, down, committed(10, 11, read(X, 0)))).isTrue();
  }

  @Test
  void ownWriteThatIsMissed() {
    assertThat(isOpaque(dropped(1, 2, write(X, 1), read(X, 0)))).isFalse();
    assertThat(isOpaque(dropped(1, 2, write(X, 1), read(X, 1)))).isTrue();
  }

  @Test
  void undoneBlockThatLeavesAWrite() {
    assertThat(isOpaque(committed(1, 2, ENTER, write(X, 1), UNDO, read(X, 1)))).isFalse();
    assertThat(isOpaque(committed(1, 2, ENTER, write(X, 1), KEEP, read(X, 1)))).isTrue();
  }

  @Test
  void findsTheOneOrderOfBlindWrites() {
    for (int last = 1; last <= 4; last++) {
      Attempt one = committed(1, 5, write(X, 1));
      Attempt two = committed(1, 5, write(X, 2));
      Attempt three = committed(1, 5, write(X, 3));
      assertThat(isOpaque(one, two, three, committed(6, 7, read(X, last)))).isEqualTo(last <= 3);
    }
  }

  private static Attempt committed(long start, long end, Event... events) {
    return new Attempt(start, end, true, List.of(events));
  }

  private static Attempt dropped(long start, long end, Event... events) {
    return new Attempt(start, end, false, List.of(events));
  }

  private static boolean isOpaque(Attempt... eachOnItsOwnThread) {
    try {
      Opacity.check(2, Arrays.stream(eachOnItsOwnThread).map(List::of).toList());
      return true;
    } catch (AssertionError violation) {
      return false;
    }
  }
}
