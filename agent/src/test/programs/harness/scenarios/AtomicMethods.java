package scenarios;

import static harness.Checks.*;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.*;
import java.util.concurrent.FutureTask;
import java.util.function.Function;

public class AtomicMethods {
  static int total;
  int count;

  interface Counter {
    int[] cell();

    @Atomic
    default void addThenFail() {
      cell()[0]++;
      helper(cell());
      throw new IllegalStateException();
    }

    @Atomic
    private static void helper(int[] cell) {
      cell[0]++;
    }
  }

  public static class Ledger implements Serializable {
    int balance;

    @Atomic
    public synchronized void add(int... amounts) {
      balance += amounts[0];
    }
  }

  class Generic implements Function<String, Integer> {
    @Atomic
    @Override
    public Integer apply(String text) {
      count++;
      return Integer.valueOf(text);
    }
  }

  @Atomic
  private static synchronized double everyType(
      boolean z, byte b, char c, short s, int i, long j, float f, double d, String l) {
    total++;
    return (z ? 1 : 0) + b + c + s + i + j + f + d + l.length();
  }

  @Atomic
  private boolean isInside() {
    return Stm.inTransaction();
  }

  @Atomic
  private long[] array() {
    return new long[] {++count};
  }

  @Atomic
  private void addThenFail() {
    count += 10;
    throw new IllegalStateException();
  }

  @Atomic
  private void failInMap(Map<String, Integer> map) {
    map.merge("key", 1, (a, b) -> a / 0);
  }

  @Atomic
  private void move(Map<Integer, Integer> balances, int from, int to) {
    balances.merge(from, -1, Integer::sum);
    balances.merge(to, 1, Integer::sum);
    balances.remove(from, 0);
    count++;
  }

  public void argumentsAndResultsPassThrough() {
    equal(130.0, everyType(true, (byte) -2, 'a', (short) -4, 5, 6, 7.5f, 17.5, "xy"));
    equal(1L, array()[0]);
    equal(true, isInside());
  }

  public void staticMethodRollsBack() {
    int before = total;
    thrown(NullPointerException.class, () -> everyType(true, (byte) 0, 'a', (short) 0, 0, 0, 0, 0, null));
    equal(before, total);
  }

  public void interfaceMethodsRollBack() {
    int[] cell = {0};
    Counter counter = () -> cell;
    thrown(IllegalStateException.class, counter::addThenFail);
    equal(0, cell[0]);
  }

  public void callThroughABridgeIsOneTransaction() {
    Function<String, Integer> generic = new Generic();
    thrown(NumberFormatException.class, () -> generic.apply("x"));
    equal(5, generic.apply("5"));
    equal(1, count);
  }

  public void nestedMethodIsUndoneAlone() {
    Stm.atomic(
        () -> {
          count++;
          try {
            addThenFail();
          } catch (IllegalStateException e) {
            count++;
          }
        });
    equal(2, count);
  }

  public void reflectionSeesTheSameMethod() throws Exception {
    Method add = Ledger.class.getMethod("add", int[].class);
    equal(true, add.isAnnotationPresent(Atomic.class) && add.isVarArgs());
    equal(true, Modifier.isSynchronized(add.getModifiers()));
    equal(1L, Arrays.stream(Ledger.class.getDeclaredMethods()).filter(m -> !m.isSynthetic()).count());
  }

  public void serialVersionIsUnchanged() throws Exception {
    byte[] unmarked = Support.patched(Support.bytesOf(Ledger.class), "stm/Atomic;", "stm/Unused;");
    Class<?> plain = new Support.Loader().define(unmarked);
    equal(1, plain.getDeclaredMethods().length);
    equal(
        ObjectStreamClass.lookup(plain).getSerialVersionUID(),
        ObjectStreamClass.lookup(Ledger.class).getSerialVersionUID());
  }

  public void tracesShowFilesLinesAndMethods() {
    Map<String, Integer> map = new TreeMap<>(Map.of("key", 1));
    Throwable thrown = thrown(ArithmeticException.class, () -> failInMap(map));
    StackTraceElement[] trace = thrown.getStackTrace();
    contains(trace[0], "scenarios.AtomicMethods$$Tx", "lambda$failInMap", "(AtomicMethods.java:");
    contains(trace[2], "java.util.TreeMap$$Tx", ".merge(TreeMap.java:");
    contains(trace[3], ".failInMap(AtomicMethods.java:" + trace[0].getLineNumber());
    contains(trace[4], "scenarios.AtomicMethods.failInMap(AtomicMethods.java:");
  }

  public void threadsShareAPlainMap() throws Exception {
    Map<Integer, Integer> balances = new TreeMap<>();
    List<FutureTask<Object>> threads = new ArrayList<>();
    for (int t = 0; t < 4; t++) {
      Random random = new Random(t);
      threads.add(
          Support.inThread(
              () -> {
                for (int i = 0; i < 5000; i++) {
                  move(balances, random.nextInt(16), random.nextInt(16));
                }
                return null;
              }));
    }
    for (FutureTask<Object> thread : threads) {
      thread.get();
    }
    equal(20000, count);
    equal(0, balances.values().stream().mapToInt(x -> x).sum());
  }
}
