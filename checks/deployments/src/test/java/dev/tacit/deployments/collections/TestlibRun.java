package dev.tacit.deployments.collections;

import com.google.common.collect.testing.AbstractTester;
import com.google.common.collect.testing.features.CollectionSize;
import dev.tacit.stm.Stm;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Spliterator;
import junit.framework.Test;
import junit.framework.TestSuite;

/**
 * Runs each test of {@link JdkSuites} in two ways, on a collection that was filled beforehand. With
 * a transaction for each operation, a call has to see what the last one committed. With one for the
 * whole test, it has to see the transaction's own writes. Prints counts for each suite, and
 * failures to stderr.
 */
public final class TestlibRun {
  /** The tests of a {@code replaceAll} that throws midway keep notes in one of these. */
  public static final String TESTERS_OWN_STATE = "java.util.concurrent.atomic.AtomicReference";

  private static final int MIN_TESTS = 100;
  private static final int MAX_FAILURES = 5;
  private static final List<Class<?>> VIEWS =
      List.of(
          NavigableMap.class,
          Map.Entry.class,
          Iterator.class,
          ListIterator.class,
          Spliterator.class);

  private static boolean wraps;
  private static int failures;

  private TestlibRun() {}

  /**
   * Takes the percentage of tests to run, and a seed. A share has no empty or one-element cases.
   */
  public static void main(String[] args) {
    int percent = Integer.parseInt(args[0]);
    Random random = new Random(Long.parseLong(args[1]));
    CollectionSize size = percent == 100 ? CollectionSize.ANY : CollectionSize.SEVERAL;
    for (TestSuite suite :
        new JdkSuites(size, made -> wraps ? EachOperation.wrap(made) : made).all()) {
      List<AbstractTester<?>> tests = new ArrayList<>();
      flatten(suite, tests);
      Collections.shuffle(tests, random);
      int count = Math.min(tests.size(), Math.max(MIN_TESTS, tests.size() * percent / 100));
      long before = Stm.stats().commits();
      tests.subList(0, count).forEach(TestlibRun::run);
      long commits = Stm.stats().commits() - before;
      check(commits > 2L * count, "too few commits");
      System.out.println(suite.getName() + ": " + count + " tests, " + commits + " commits");
    }
    check(Stm.stats().irrevocables() == 0, "a transaction became irrevocable");
    check(EachOperation.USED.containsAll(VIEWS), "a kind of view went unused");
  }

  private static void flatten(Test test, List<AbstractTester<?>> into) {
    if (test instanceof TestSuite suite) {
      Collections.list(suite.tests()).forEach(child -> flatten(child, into));
    } else {
      into.add((AbstractTester<?>) test);
    }
  }

  private static void run(AbstractTester<?> test) {
    try {
      DirectCall body = DirectCall.of(test.getClass().getMethod(test.getTestMethodName()));
      Stm.Body<Object, Throwable> whole = () -> body.on(test, null);
      wraps = false;
      test.setUp();
      if (test.getTestMethodName().startsWith("testReplaceAllThrowsMidway")) {
        // Its notes would survive a rehearsal, and it expects a failed operation not to be undone.
        Stm.atomic(whole);
      } else {
        Rehearsal.undoThenCommit(whole);
        test.tearDown();
        wraps = true;
        test.setUp();
        whole.call();
      }
      test.tearDown();
    } catch (Throwable failure) {
      String way = wraps ? ", by operation" : ", as a whole";
      new AssertionError(test.getName() + way, failure).printStackTrace();
      check(++failures < MAX_FAILURES, "too many failures");
    }
  }

  private static void check(boolean holds, String complaint) {
    if (!holds) {
      throw new AssertionError(complaint);
    }
  }
}
