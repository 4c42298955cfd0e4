package cases;

import cases.other.Base;
import java.io.Serializable;
import java.util.*;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.*;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.function.IntToLongFunction;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

public class CallCases {
  int count;
  final Sub sub = new Sub();
  final List<String> log = new ArrayList<>();
  final IntSupplier madeOutside = () -> ++count;
  final Consumer<String> boundOutside = log::add;
  final Comparator<String> byLength = Comparator.comparing(String::length);
  final Tally tally = new Tally();
  Shape nothing;

  interface Shape {
    int sides();

    default String name() {
      return "shape of " + sides();
    }

    static Shape of(int sides) {
      return () -> sides;
    }
  }

  interface Named extends Shape {
    @Override
    default String name() {
      return "named " + Shape.super.name();
    }
  }

  abstract static class Polygon implements Shape {}

  static class Square extends Polygon implements Named {
    @Override
    public int sides() {
      return 4;
    }
  }

  static class Sub extends Base.Widening {
    /** Does not override, since Base's is private to another package. */
    String local() {
      return "sub";
    }

    @Override
    public String widened() {
      return "sub of " + super.widened();
    }

    int bumpThrice() {
      IntSupplier inherited = this::bump;
      IntSupplier viaSuper = super::bump;
      sharedCount = 0;
      return inherited.getAsInt() + viaSuper.getAsInt() + ++count + sharedCount;
    }
  }

  static class Tally extends Number {
    int value;

    public int intValue() {
      return ++value;
    }

    public long longValue() {
      return value += 10;
    }

    public float floatValue() {
      return 0;
    }

    public double doubleValue() {
      return 0;
    }

    @Override
    public String toString() {
      return "tally " + value;
    }
  }

  abstract static class Early {
    final String seen = peek();

    abstract String peek();
  }

  class Inner {
    private int own = count++;

    private int twice() {
      return own * 2 + count++;
    }
  }

  enum Sign {
    PLUS {
      @Override
      int apply(int x) {
        return x;
      }
    },
    MINUS;

    int apply(int x) {
      return -x;
    }
  }

  private long mixed(byte b, long j, char c, double d, boolean z, float f, short s) {
    return count += b + j + c + d + (z ? 1 : 0) + f + s;
  }

  private int factorial(int n) {
    count++;
    return n < 2 ? 1 : n * factorial(n - 1);
  }

  private static int sum(int... values) {
    return Arrays.stream(values).sum();
  }

  public Object argumentsOfEveryType() {
    return mixed((byte) -1, 2, 'c', 4.5, true, 6.5f, (short) -7) + sum(1, 2, 3) + factorial(6);
  }

  public Object defaultMethodsWhenHot() {
    Polygon polygon = new Square();
    return polygon.name() + Shape.of(3).name();
  }

  public Object manyReceiversWhenHot() {
    Object[] all = {1, 2L, "3", 4.0, '5', log, tally, Sign.PLUS, true, 6f, sub, Optional.of(7)};
    StringBuilder text = new StringBuilder();
    for (Object each : all) {
      text.append(each.toString());
    }
    return text;
  }

  public Object nullAfterOthersWhenHot() {
    try {
      for (CallCases each : new CallCases[] {this, null}) {
        each.factorial(1);
      }
      return "no exception";
    } catch (NullPointerException e) {
      return count;
    }
  }

  public Object packagePrivateMethods() {
    return sub.callLocal() + " " + sub.local();
  }

  public Object protectedMembers() {
    return sub.bumpThrice();
  }

  public Object innerClasses() {
    Inner inner = new Inner();
    inner.own += 5;
    return inner.twice();
  }

  public Object fieldsSetBeforeSuper() {
    String captured = "captured " + ++count;
    return new Early() {
      @Override
      String peek() {
        return captured + count;
      }
    }.seen;
  }

  public Object branchesInsideNew() {
    return new StringBuilder(count > 0 ? new String("a") : new String(new char[] {'b'})).reverse();
  }

  public Object lambdasMadeOutside() {
    boundOutside.accept("first");
    return madeOutside.getAsInt()
        + byLength.thenComparing(Comparator.reverseOrder()).compare("a", "b");
  }

  public Object lambdasMadeInsideWhenHot() {
    long wide = 3;
    double real = 0.5;
    IntToDoubleFunction f = x -> count += x * wide + real;
    Runnable serializable = (Runnable & Serializable) () -> log.add("serializable");
    serializable.run();
    return f.applyAsDouble(2);
  }

  public Object methodReferencesThatConvert() {
    BinaryOperator<Integer> add = Integer::sum;
    ToIntFunction<Integer> unbox = Integer::intValue;
    IntFunction<Object> box = Integer::valueOf;
    Function<Integer, Long> widen = Long::valueOf;
    Function<Character, Integer> code = Math::abs;
    ToDoubleFunction<Integer> narrowFirst = Integer::byteValue;
    IntToLongFunction through = Integer::valueOf;
    Function<Integer, Object> real = Integer::doubleValue;
    LongSupplier boxedResult = Optional.of(5)::get;
    Supplier<Integer> bound = Integer.valueOf(9)::intValue;
    return Arrays.asList(
        add.apply(1, 2),
        unbox.applyAsInt(3),
        box.apply(4),
        widen.apply(5),
        code.apply('a'),
        narrowFirst.applyAsDouble(300),
        through.applyAsLong(6),
        real.apply(7),
        boxedResult.getAsLong(),
        bound.get());
  }

  public Object referenceToAMutableNumber() {
    ToIntFunction<Number> asInt = Number::intValue;
    Function<Number, Long> asLong = Number::longValue;
    return asInt.applyAsInt(tally) + asLong.apply(tally);
  }

  public Object constructorReferences() {
    Supplier<Object> object = Object::new;
    Supplier<Inner> inner = Inner::new;
    Function<Collection<String>, List<String>> list = ArrayList::new;
    IntFunction<int[]> array = int[]::new;
    log.add("x");
    return new Object[] {
      object.get() != null, inner.get().twice(), list.apply(log), array.apply(2)
    };
  }

  public Object enums() {
    switch (Sign.valueOf("MINUS")) {
      case PLUS:
        return "plus";
      default:
        return Sign.values()[0].apply(2)
            + " "
            + Sign.MINUS.apply(++count)
            + Sign.PLUS.compareTo(Sign.MINUS);
    }
  }

  @SuppressWarnings({"unchecked", "rawtypes"})
  public Object pollutedMethodReference() {
    Function<String, String> describe = Objects::toString;
    try {
      return ((Function) describe).apply(42);
    } catch (ClassCastException e) {
      return e.getMessage();
    }
  }

  /** Newer JDKs pad calls of one descriptor that nest this deep. */
  public Object nestsCallsOfOneDescriptor() {
    log.add("a");
    log.add("b");
    Collection<String> wrapped = log;
    for (int i = 0; i < 3; i++) {
      wrapped =
          Collections.unmodifiableCollection(Collections.checkedCollection(wrapped, String.class));
    }
    return first(wrapped);
  }

  private Object first(Collection<String> words) {
    count++;
    return second(words);
  }

  private Object second(Collection<String> words) {
    return third(words) + "," + count++;
  }

  private Object third(Collection<String> words) {
    return fourth(words) + "," + count++;
  }

  private Object fourth(Collection<String> words) {
    return fifth(words) + "," + count++;
  }

  private Object fifth(Collection<String> words) {
    try {
      return nothing.name();
    } catch (NullPointerException e) {
      return words.iterator().next() + e.getMessage();
    }
  }

  public Object failsOnNullReceiver() {
    return nothing.sides();
  }

  public Object failsOnNullString() {
    return ((String) (Object) nothing).indexOf("a", count);
  }

  public Object failsToUnboxNull() {
    return count + new HashMap<String, Integer>().get("absent");
  }
}
