package dev.tacit.deployments.frameworks;

import java.util.ArrayList;
import java.util.List;
import kotlin.Lazy;
import kotlin.LazyKt;
import kotlin.collections.ArrayDeque;
import kotlin.collections.CollectionsKt;
import kotlin.collections.MapsKt;
import kotlin.sequences.SequencesKt;
import kotlin.text.Regex;
import scala.Option;
import scala.collection.immutable.HashMap;
import scala.collection.immutable.Vector;
import scala.collection.mutable.ArrayBuffer;
import scala.collection.mutable.ListBuffer;
import scala.collection.mutable.TreeMap;
import scala.math.Ordering;
import scala.reflect.ClassTag;

/** Uses Scala's and Kotlin's collections, by the methods that their compilers call. */
public final class Languages {
  private Languages() {}

  private static final class Held<T> {
    T value;

    Held(T value) {
      this.value = value;
    }

    @Override
    public String toString() {
      return value.toString();
    }
  }

  public static void main(String[] arguments) {
    scala();
    kotlin();
  }

  private static void scala() {
    Trials.compare(
        "List",
        () -> new Held<>(new ListBuffer<Integer>().addOne(1).toList()),
        held -> {
          held.value = held.value.$colon$colon(2).map(n -> n * 3).reverse();
          return held.value.mkString("+");
        });
    Trials.compare(
        "Vector and HashMap",
        () -> new Held<>(new HashMap<Integer, Vector<Integer>>()),
        held -> {
          Vector<Integer> numbers = new ArrayBuffer<Integer>().toVector();
          for (int i = 0; i < 70; i++) {
            numbers = numbers.<Integer>appendedAll(Option.apply(i));
            held.value = held.value.updated(i, numbers.takeRight(2));
          }
          return held.value.removed(3).size()
              + " "
              + numbers.drop(40).reverse()
              + numbers.groupBy(n -> n % 3);
        });
    Trials.compare(
        "ArrayBuffer",
        () -> new ArrayBuffer<String>().addOne("b"),
        buffer -> {
          buffer.addOne("a").sortInPlace(Ordering.String$.MODULE$);
          return List.of((String[]) buffer.toArray(ClassTag.<String>apply(String.class)));
        });
    Trials.compare(
        "mutable maps",
        () -> new TreeMap<String, Integer>(Ordering.String$.MODULE$),
        tree -> {
          tree.put("k", 1);
          return new scala.collection.mutable.HashMap<String, Integer>()
              .addAll(tree)
              .getOrElseUpdate("l", () -> 2);
        });
  }

  private static void kotlin() {
    Trials.compare(
        "ArrayDeque",
        () -> new ArrayDeque<>(List.of(1, 2)),
        deque -> {
          deque.addFirst(deque.removeLast() + 1);
          return CollectionsKt.chunked(CollectionsKt.sorted(deque), 1);
        });
    Trials.compare(
        "builders and sequences",
        () -> new ArrayList<>(List.of("a1", "b2")),
        list -> {
          CollectionsKt.removeAll(list, text -> new Regex("a\\d").matches(text));
          var built = MapsKt.<String, Integer>createMapBuilder();
          SequencesKt.toList(
              SequencesKt.map(CollectionsKt.asSequence(list), text -> built.put(text, 1)));
          return MapsKt.build(built);
        });
    Trials.compare("lazy", () -> LazyKt.lazy(() -> "made"), (Lazy<String> lazy) -> lazy.getValue());
  }
}
