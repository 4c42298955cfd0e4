package cases;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.time.*;
import java.time.format.*;
import java.time.temporal.*;
import java.util.*;
import java.util.concurrent.ConcurrentMap;

/** A user's classes that the JDK calls back. */
public class ExtensionCases {
  final Map<String, Integer> table = new HashMap<>();
  final Serial serial = new Serial();
  final ComparableTo comparable = new ComparableTo();

  /** Has only the abstract methods, so that the interface's own do the rest. */
  static class View extends AbstractMap<String, Integer> implements ConcurrentMap<String, Integer> {
    final Map<String, Integer> table;

    View(Map<String, Integer> table) {
      this.table = table;
    }

    @Override
    public Set<Entry<String, Integer>> entrySet() {
      return table.entrySet();
    }

    @Override
    public Integer putIfAbsent(String key, Integer value) {
      return table.putIfAbsent(key, value);
    }

    @Override
    public boolean remove(Object key, Object value) {
      return table.remove(key, value);
    }

    @Override
    public boolean replace(String key, Integer expected, Integer value) {
      return table.replace(key, expected, value);
    }

    @Override
    public Integer replace(String key, Integer value) {
      return table.replace(key, value);
    }
  }

  /** A field that gives the next number each time it is printed. */
  static class Serial implements TemporalField {
    int next = 1;

    @Override
    public long getFrom(TemporalAccessor temporal) {
      return next++;
    }

    @Override
    public TemporalUnit getBaseUnit() {
      return ChronoUnit.DAYS;
    }

    @Override
    public TemporalUnit getRangeUnit() {
      return ChronoUnit.FOREVER;
    }

    @Override
    public ValueRange range() {
      return ValueRange.of(0, 999);
    }

    @Override
    public ValueRange rangeRefinedBy(TemporalAccessor temporal) {
      return range();
    }

    @Override
    public boolean isDateBased() {
      return true;
    }

    @Override
    public boolean isTimeBased() {
      return false;
    }

    @Override
    public boolean isSupportedBy(TemporalAccessor temporal) {
      return true;
    }

    @Override
    public <R extends Temporal> R adjustInto(R temporal, long value) {
      return temporal;
    }

    @Override
    public String toString() {
      return "serial" + next;
    }
  }

  /** As Guava and Gson have. */
  static class ComparableTo implements ParameterizedType {
    Type argument = Integer.class;

    @Override
    public Type[] getActualTypeArguments() {
      return new Type[] {argument};
    }

    @Override
    public Type getRawType() {
      return Comparable.class;
    }

    @Override
    public Type getOwnerType() {
      return null;
    }

    @Override
    public String toString() {
      return argument.toString();
    }
  }

  public Object aUsersTypeIsComparedAsItNowIs() {
    comparable.argument = String.class;
    return String.class.getGenericInterfaces()[1].equals(comparable);
  }

  public Object defaultMethodsOfConcurrentMap() {
    View view = new View(table);
    view.computeIfAbsent("a", key -> 1);
    view.merge("a", 2, Integer::sum);
    view.replaceAll((key, value) -> value + 1);
    return view.getOrDefault("b", 0) + " " + view;
  }

  public Object aFormatterWithAUsersField() {
    serial.next = 7;
    DateTimeFormatter inner = new DateTimeFormatterBuilder().padNext(4).appendValue(serial).toFormatter();
    DateTimeFormatter outer = new DateTimeFormatterBuilder().appendPattern("yyyy/").append(inner).toFormatter();
    LocalDate date = LocalDate.of(2020, 1, 1);
    return inner.format(date) + date.format(outer) + String.format("%s", outer);
  }
}
