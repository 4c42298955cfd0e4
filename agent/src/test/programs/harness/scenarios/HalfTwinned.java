package scenarios;

import static harness.Checks.*;

import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import java.io.*;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.*;
import java.nio.ByteBuffer;
import java.util.*;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The JDK's classes that are twinned in some methods and plain in others. */
@SuppressWarnings("deprecation")
public class HalfTwinned {
  /** Being a subclass, it sends calls to the twins. */
  static class Id extends BigInteger {
    Id(BigInteger value) {
      super(value.toByteArray());
    }
  }

  static class Congruential extends Random {
    long state = 1;
    int draws;

    @Override
    protected int next(int bits) {
      if (++draws > 100_000) {
        throw new AssertionError("the search does not end");
      }
      state = state * 6364136223846793005L + 1;
      return (int) (state >>> (64 - bits));
    }
  }

  static void agrees(Supplier<Object> work) {
    equal(work.get(), Stm.atomic(work::get));
  }

  public void aTwinFinishesTheNumberThatAPlainCallMade() {
    agrees(() -> BigInteger.probablePrime(128, new Congruential()));
    agrees(() -> BigInteger.probablePrime(128, new Random(1)));
    for (int bits : new int[] {74, 700}) {
      BigInteger a = new Id(new BigInteger(bits, new Random(bits)));
      BigInteger b = new Id(new BigInteger(bits / 2, new Random(1)).setBit(0));
      agrees(() -> List.of(a.sqrtAndRemainder()));
      agrees(() -> List.of(a.divideAndRemainder(b)));
      agrees(
          () ->
              List.of(
                  a.gcd(b), a.pow(3), b.modPow(BigInteger.TEN, a), a.shiftLeft(9), a.toString(7)));
    }
  }

  public void aRollbackLeavesADateWhole() {
    List<Consumer<Date>> uses =
        List.of(
            Date::getTime,
            Date::toString,
            Date::hashCode,
            Date::getDay,
            Date::clone,
            d -> d.setTime(5));
    for (Consumer<Date> use : uses) {
      Date date = new Date(0);
      Date expected = new Date(0);
      date.setYear(100);
      expected.setYear(100);
      Support.undone(() -> use.accept(date));
      equal(expected.getTime() + " " + expected, date.getTime() + " " + date);
    }
  }

  public void aRollbackDoesNotPutBackASpareGaussian() {
    for (Random random : List.of(new Random(1), ThreadLocalRandom.current())) {
      Set<Double> drawn = Collections.newSetFromMap(new java.util.concurrent.ConcurrentHashMap<>());
      for (int i = 0; i < 4; i++) {
        drawn.add(random.nextGaussian());
        Support.undone(() -> drawn.add(random.nextGaussian()));
      }
      equal(8, drawn.size());
    }
  }

  public void aGeneratorOfOnesOwnRollsBackWhole() {
    Random random = new Congruential();
    Support.undone(random::nextGaussian);
    equal(new Congruential().nextGaussian(), random.nextGaussian());
  }

  /** Stands for a file or a socket. */
  @NonTransactional
  static class Device extends OutputStream {
    final StringBuilder received = new StringBuilder();

    @Override
    public void write(int b) {
      received.append((char) b);
    }
  }

  public void aStreamThatLeadsOutOfMemoryNeverRepeatsItself() throws IOException {
    Device device = new Device();
    Writer out =
        new BufferedWriter(new OutputStreamWriter(new BufferedOutputStream(device), "UTF-8"));
    out.write("before ");
    Support.undone(
        () -> {
          out.write("during ");
          out.flush();
        });
    out.write("after");
    out.flush();
    equal("before during after", device.received.toString());
  }

  public void aDirectBufferKeepsItsPositionWithItsBytes() {
    ByteBuffer direct = ByteBuffer.allocateDirect(8);
    IntBuffer view = direct.asIntBuffer();
    Support.undone(() -> view.put(7).position(2));
    equal("2 7", view.position() + " " + direct.getInt(0));
    ByteBuffer heap = ByteBuffer.allocate(8);
    equal(true, Stm.atomic(() -> heap.put(direct).flip().equals(direct.flip())));
  }
}
