package lambdas;

import java.util.Comparator;
import java.util.function.Function;

/** An agent that makes lambdas before Tacit starts. */
public final class Early {
  static Function<Character, Integer> code;
  static Comparator<String> byLength;

  public static void premain(String arguments) {
    code = Integer::valueOf;
    byLength = Comparator.comparing(String::length);
  }
}
