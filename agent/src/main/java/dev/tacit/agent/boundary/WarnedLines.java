package dev.tacit.agent.boundary;

import dev.tacit.agent.libraries.Attendant;
import dev.tacit.stm.internal.txn.Txn;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The lines of the program that have been warned of. Finding a line takes a walk of the stack,
 * which costs more than most transactions. So once a line has been found a few times, the twins of
 * its class are made anew, and name it before each of its calls.
 */
public final class WarnedLines {
  private static final int WALKS_BEFORE_RELINKING = 32;

  /** A twin that is running cannot be made anew, and may make its call in a long loop. */
  private static final int WALKS_PER_ATTEMPT = 64;

  private static final class Line {
    final int number;
    final Set<String> calls = ConcurrentHashMap.newKeySet();
    final AtomicInteger walks = new AtomicInteger();

    Line(int number) {
      this.number = number;
    }
  }

  private static final class Tables {
    static final List<Line> BY_NUMBER = new CopyOnWriteArrayList<>();
    static final ClassValue<Map<Integer, Line>> BY_CLASS =
        new ClassValue<>() {
          @Override
          protected Map<Integer, Line> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
          }
        };
  }

  private static volatile boolean any;
  private static volatile @Nullable Consumer<Class<?>> relinker;

  private WarnedLines() {}

  /** Sets what has the twins of a class made anew. */
  public static void relinkWith(Consumer<Class<?>> chosen) {
    relinker = chosen;
  }

  public static boolean areIn(Class<?> type) {
    return any && !Tables.BY_CLASS.get(type).isEmpty();
  }

  /** Returns the number that stands for a line, or zero if it has not been warned of. */
  public static int numberOf(Class<?> type, int sourceLine) {
    Line line = Tables.BY_CLASS.get(type).get(sourceLine);
    return line == null ? 0 : line.number;
  }

  /** Notes that the line with this number is making a call. Zero stands for any other. */
  public static void enter(int number, Txn tx) {
    if (number != 0 || tx.escort != null) {
      Attendant attendant = Attendant.of(tx);
      attendant.warnedLine = number;
      attendant.warnedIn = tx.attempt();
    }
  }

  /**
   * Tells whether a call that cannot be undone may come from a line that is yet to be warned of.
   */
  static boolean needsWalk(String call, Txn tx) {
    Attendant attendant = Attendant.of(tx);
    boolean isKnown =
        attendant.warnedLine != 0
            && attendant.warnedIn == tx.attempt()
            && Tables.BY_NUMBER.get(attendant.warnedLine - 1).calls.contains(call);
    return !isKnown && attendant.walks < WALKS_PER_ATTEMPT;
  }

  /** Notes that a walk has found a line, and tells whether that was the first time. */
  static boolean add(Class<?> type, int sourceLine, String call, Txn tx) {
    Line line = Tables.BY_CLASS.get(type).computeIfAbsent(sourceLine, absent -> newLine());
    any = true;
    line.calls.add(call);
    int walks = line.walks.updateAndGet(count -> Math.min(count, WALKS_BEFORE_RELINKING) + 1);
    if (walks > 1) {
      Attendant.of(tx).walks++;
    }
    Consumer<Class<?>> chosen = relinker;
    if (walks == WALKS_BEFORE_RELINKING && chosen != null) {
      chosen.accept(type);
    }
    return walks == 1;
  }

  private static synchronized Line newLine() {
    Line line = new Line(Tables.BY_NUMBER.size() + 1);
    Tables.BY_NUMBER.add(line);
    return line;
  }
}
