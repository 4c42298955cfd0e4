package dev.tacit.agent;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes the part of the sweep in {@code src/test/programs/lambdas} that repeats for each type: an
 * interface, and a target of every kind, that takes the type, and the same that returns it.
 */
final class LambdaSources {
  private static final List<String> TYPES =
      List.of(
          ("boolean byte short char int long float double"
                  + " Boolean Byte Short Character Integer Long Float Double"
                  + " Object Number Comparable String int[] Made")
              .split(" "));

  private static final Map<String, String> BOXES =
      Map.of(
          "boolean", "Boolean",
          "byte", "Byte",
          "short", "Short",
          "char", "Character",
          "int", "Integer",
          "long", "Long",
          "float", "Float",
          "double", "Double");

  /** A method from {@code parameter} to {@code result}. At most one of them is not an Object. */
  private record Signature(String result, String parameter) {
    String fill(String template) {
      boolean isVoid = result.equals("void");
      return template
          .replace("$BODY", isVoid ? "{ log.add(x); }" : "{ return ($R) log.add(x); }")
          .replace("$CALL", isVoid ? "{ $APPLY; return null; }" : "$APPLY")
          .replace("$APPLY", "((F$N) f).call(first, ($P) x)")
          .replace("$N", (result + "_" + parameter).replace("[]", "s"))
          .replace("$RB", isVoid ? "Object" : BOXES.getOrDefault(result, result))
          .replace("$PB", BOXES.getOrDefault(parameter, parameter))
          .replace("$R", result)
          .replace("$P", parameter);
    }
  }

  private LambdaSources() {}

  /** Returns each file's name and text. */
  static Map<String, String> all() {
    return Map.of("Base.java", base(), "Face.java", face(), "Host.java", host());
  }

  private static String base() {
    return """
        package lambdas.other;
        import lambdas.*;
        public class Base {
          public final Log log = new Log();
          public static Log logOf(Object first) { return ((Base) first).log; }
        """
        + each(
            """
              public $R inherited$N($P x) $BODY
              protected $R guarded$N(Object first, $P x) $BODY
              protected static $R guardedStatic$N(Object first, $P x) { Log log = logOf(first); $BODY }
            """)
        + "}";
  }

  private static String face() {
    return """
        package lambdas;
        public interface Face {
          Log log();
        """
        + each(
            """
              default $R faceUnbound$N($P x) { Log log = log(); $BODY }
              default $R faceBound$N(Object first, $P x) { Log log = log(); $BODY }
              static $R faceStatic$N(Object first, $P x) { Log log = Host.logOf(first); $BODY }
            """)
        + "}";
  }

  private static String host() {
    String members =
        each(
            """
              public interface F$N { $R call(Object first, $P x); }
              static $R static$N(Object first, $P x) { Log log = logOf(first); $BODY }
              $R bound$N(Object first, $P x) $BODY
              private $R private$N($P x) $BODY
              $R special$N($P x) $BODY
              @Override public $R overridden$N(Object first, $P x) { throw new Error("not super"); }
            """);
    String constructors =
        join(
            TYPES.stream(),
            type ->
                "static class New%s extends Made { New%1$s(Object first, %s x) { super(first, x); } }"
                    .formatted(type.replace("[]", "s"), type));
    String shapes =
        each("Shape.add(F$N.class, \"$N\", $R.class, $P.class, (f, first, x) -> $CALL);");
    // javac writes these as lambdas with bodies of their own.
    String supers = each("all.put(\"super $N\", (Fn<$PB, $RB>) super::overridden$N);", false);
    String arrays =
        join(
            TYPES.stream(),
            type ->
                join(
                    Stream.of("Byte", "Character", "Integer"),
                    size ->
                        "all.put(\"new %s[%s]\", (Fn1<%2$s, Object>) %1$s[]::new);"
                            .formatted(type, size)));
    return """
        package lambdas;
        import java.lang.invoke.MethodHandles;
        import java.util.Map;
        public class Host extends Parent implements Face {
          static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();
          interface Fn<P, R> { R call(Object first, P x); }
          interface Fn1<P, R> { R call(P x); }
          public Log log() { return log; }
          %s
          %s
          static void addShapes() { %s }
          void addSupers(Map<String, Fn<?, ?>> all) { %s }
          static void addArrays(Map<String, Fn1<?, ?>> all) { %s }
        }
        class Parent extends lambdas.other.Base { %s }
        """
        .formatted(
            members,
            constructors,
            shapes,
            supers,
            arrays,
            each("public $R overridden$N(Object first, $P x) $BODY"));
  }

  private static String each(String template) {
    return each(template, true);
  }

  private static String each(String template, boolean withVoid) {
    Stream<Signature> signatures =
        Stream.concat(
            TYPES.stream()
                .flatMap(t -> Stream.of(new Signature("Object", t), new Signature(t, "Object"))),
            withVoid ? Stream.of(new Signature("void", "Object")) : Stream.empty());
    return join(signatures.distinct(), signature -> signature.fill(template));
  }

  private static <T> String join(Stream<T> items, Function<T, String> line) {
    return items.map(line).collect(Collectors.joining("\n", "", "\n"));
  }
}
