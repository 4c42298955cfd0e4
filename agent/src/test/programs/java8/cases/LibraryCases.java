package cases;

import static java.util.stream.Collectors.*;

import java.math.*;
import java.nio.charset.StandardCharsets;
import java.time.*;
import java.time.format.DateTimeFormatter;
import java.time.temporal.*;
import java.util.*;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.regex.*;
import java.util.stream.*;

public class LibraryCases {
  static final Pattern PAIR = Pattern.compile("(\\w+)=(\\d+)");

  final List<Integer> list = new ArrayList<>(Arrays.asList(5, 3, 8, 1));
  final LinkedList<String> linked = new LinkedList<>(Arrays.asList("b", "a"));
  final Map<Object, Integer> hashed = new HashMap<>();
  final NavigableMap<String, Integer> sorted = new TreeMap<>();
  final Map<String, Integer> recent = new LinkedHashMap<>(4, 0.75f, true);
  final Deque<Integer> deque = new ArrayDeque<>();
  final Queue<Integer> heap = new PriorityQueue<>(list);
  final Map<DayOfWeek, String> days = new EnumMap<>(DayOfWeek.class);
  final Vector<Integer> vector = new Vector<>(list);
  final Hashtable<String, Integer> table = new Hashtable<>();
  final BitSet bits = new BitSet();
  final StringBuilder builder = new StringBuilder("start");
  final StringBuffer buffer = new StringBuffer("start");
  final char[] chars = {'a', 'b', 'c'};
  final byte[] bytes = {65, 66, 67};
  final Key key = new Key(1);
  final Date printed = new Date(5);
  BigDecimal money = new BigDecimal("10.50");

  /** All collide, so that a map's bin becomes a tree. */
  static class Key implements Comparable<Key> {
    int id;

    Key(int id) {
      this.id = id;
    }

    @Override
    public int compareTo(Key other) {
      return id - other.id;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Key && ((Key) other).id == id;
    }

    @Override
    public int hashCode() {
      return 1;
    }

    @Override
    public String toString() {
      return "key" + id;
    }
  }

  public LibraryCases() {
    printed.toString(); // which gives it a calendar
    for (String name : Arrays.asList("m", "c", "x")) {
      hashed.put(name, 1);
      sorted.put(name, 2);
      recent.put(name, 3);
    }
  }

  public Object lists() {
    list.set(0, 50);
    list.remove(1);
    list.add(0, 7);
    list.sort(null);
    list.replaceAll(x -> x + 1);
    list.removeIf(x -> x == 2);
    list.subList(0, 1).clear();
    list.forEach(x -> linked.addFirst("n" + x));
    Collections.sort(linked);
    Collections.reverse(list);
    return new Object[] {list.toString(), linked.toArray(new String[0]), list.hashCode()};
  }

  public Object mapsWhenHot() {
    hashed.merge("m", 5, Integer::sum);
    hashed.computeIfAbsent("new", k -> 9);
    hashed.keySet().remove("c");
    sorted.putAll(recent);
    sorted.headMap("m").clear();
    recent.get("m");
    return hashed + " " + sorted.descendingMap() + recent;
  }

  public Object mapsThatGrowAndTreeify() {
    for (int i = 0; i < 40; i++) {
      hashed.put(new Key(i), i);
      sorted.put("k" + i, i);
    }
    hashed.remove(new Key(3));
    return hashed.get(new Key(17)) + sorted.ceilingKey("k5") + new HashSet<>(sorted.keySet()).size();
  }

  public Object clonedCollections() {
    list.add(2);
    hashed.put("z", 0);
    return "" + ((ArrayList<?>) list).clone() + ((HashMap<?, ?>) hashed).clone() + linked.clone();
  }

  public Object queues() {
    for (int i = 0; i < 20; i++) {
      deque.push(i);
      heap.add(-i);
    }
    return deque.pollLast() + " " + heap.poll();
  }

  public Object enumCollections() {
    days.put(DayOfWeek.FRIDAY, "fish");
    return days + " " + EnumSet.complementOf(EnumSet.of(TimeUnit.DAYS)) + new EnumMap<>(Month.class);
  }

  public Object synchronizedCollections() {
    vector.add(4);
    table.put("a", 1);
    Collections.synchronizedList(list).add(3);
    bits.set(3, 70);
    return buffer.append(vector).append(1.5).toString() + bits.cardinality();
  }

  public Object streams() {
    list.add(8);
    return Arrays.asList(
        list.stream().filter(x -> x > 1).map(x -> x * 2).distinct().sorted().collect(toList()),
        list.stream().collect(groupingBy(x -> x % 2, TreeMap::new, counting())),
        list.stream().collect(partitioningBy(x -> x > 4, averagingInt(x -> x))),
        sorted.entrySet().stream().collect(toMap(Map.Entry::getKey, Map.Entry::getValue)),
        linked.stream().flatMap(s -> Stream.of(s, s)).skip(1).limit(2).collect(joining("+")),
        IntStream.range(0, 50).mapToDouble(i -> i).summaryStatistics().toString(),
        Stream.iterate(1L, x -> x * 2).limit(9).reduce(0L, Long::sum),
        "text".chars().boxed().max(Comparator.naturalOrder()).map(x -> x + 1).orElse(0),
        list.stream().peek(deque::add).anyMatch(x -> x == 8));
  }

  public Object sharedBuilder() {
    builder.append(1).append(-22222222222L).append(2.5).append(1.5f).append(true).append(key);
    builder.append((Object) null).append(chars).insert(0, "<").deleteCharAt(2).setCharAt(1, 'S');
    builder.append('\u20ac').append(345).append(false).appendCodePoint(0x1f600).reverse();
    return builder.toString() + builder.indexOf("true") + builder.substring(3, 6) + "x".contentEquals(builder);
  }

  public Object ownBuilderWhenHot() {
    key.id++;
    chars[0] = 'z';
    StringBuilder own = new StringBuilder().append(key).append(chars).append(builder.append('!'));
    for (int i = 0; i < 30; i++) {
      own.append(i).append(i == 20 ? "\u20ac" : ",");
    }
    return own.append(key).append(linked.getFirst(), 0, 1).toString();
  }

  public Object stringsFromSharedArrays() throws Exception {
    chars[1] = '\u20ac';
    bytes[1] = 90;
    String made = new String(chars) + String.valueOf(chars, 0, 1) + new String(bytes, StandardCharsets.UTF_8)
        + new String(bytes, "ISO-8859-1") + new String(builder.append('.'));
    "xy".getChars(0, 2, chars, 1);
    return made + made.hashCode();
  }

  public Object stringsAndTheirArrays() {
    char[] letters = "hello".toCharArray();
    letters[0] = 'j';
    byte[] encoded = "h\u00e9".getBytes(StandardCharsets.UTF_8);
    encoded[0]++;
    linked.add("c");
    return new String(letters).toUpperCase(Locale.ROOT).replace("L", "-") + new String(encoded, StandardCharsets.UTF_8)
        + String.join("|", linked) + String.join("/", "a", builder.append('+')) + "start+".contains(builder)
        + "a".replace("a", builder) + String.CASE_INSENSITIVE_ORDER.compare("A", "b");
  }

  public Object concatenation() {
    key.id = 5;
    Object nothing = null;
    return "\1" + key + '\2' + nothing + 1.0f + bytes[0] + chars[0] + list.add(0) + list + money;
  }

  public Object formatting() {
    key.id = 7;
    return String.format("%5d %-4s %,.2f %x", 42, "ab", 12345.678, 255)
        + String.format("%s %08.3f %,d %e %b %c %s%n", key, Math.PI, 1234567, 1e-7, true, 'c', list)
        + String.format(Locale.GERMANY, "%s %,.2f %10.1f %S", key, 1234.5, money, key)
        + String.format(Locale.US, "%s %tF %<tB", key, LocalDate.of(2020, 2, 3));
  }

  public Object regularExpressions() {
    Matcher matcher = PAIR.matcher(builder.append(" a=1 bb=22"));
    while (matcher.find()) {
      sorted.put(matcher.group(1), Integer.valueOf(matcher.group(2)));
    }
    return Pattern.compile("[a-c]+\\s*").matcher("abc d").replaceAll("<$0>") + "a1b".replaceAll("\\d", "");
  }

  public Object bigNumbersWhenHot() {
    money = money.multiply(new BigDecimal("1.075")).setScale(2, RoundingMode.HALF_EVEN);
    bytes[0] = 1;
    chars[0] = chars[1] = chars[2] = '7';
    BigInteger big = new BigInteger(bytes).pow(20);
    return Arrays.asList(
        money.divide(BigDecimal.valueOf(3), MathContext.DECIMAL64), new BigDecimal(chars),
        big.divideAndRemainder(BigInteger.TEN)[0].toString(16), money.compareTo(BigDecimal.ONE),
        Stream.of(money, money).reduce(BigDecimal.ZERO, BigDecimal::add));
  }

  public Object datesAndTimes() {
    LocalDate date = LocalDate.parse("2024-02-28").plusDays(list.size());
    ZonedDateTime zoned = date.atTime(9, 30).atZone(ZoneId.of("Europe/Paris"));
    return Arrays.asList(
        date.with(TemporalAdjusters.lastDayOfMonth()), zoned.plus(Duration.ofHours(700)).toInstant(),
        ChronoUnit.DAYS.between(date, date.plusYears(1)), Period.between(date, date.plusWeeks(9)),
        DateTimeFormatter.ofPattern("EEE d MMM yyyy", Locale.US).format(zoned),
        zoned.format(DateTimeFormatter.ISO_DATE_TIME), TimeUnit.HOURS.toSeconds(2), new Date(5).getTime(),
        DateTimeFormatter.ISO_DATE.parse("2001-02-03", LocalDate::from));
  }

  public Object weeksZoneNamesAndOldDates() {
    ZonedDateTime zoned = printed.toInstant().atZone(ZoneId.of("Europe/Paris"));
    DateTimeFormatter.ofPattern("z ww", Locale.US).formatTo(zoned, builder);
    java.sql.Timestamp stamp = new java.sql.Timestamp(printed.getTime());
    stamp.setNanos(7);
    return Arrays.asList(zoned.get(WeekFields.of(Locale.US).weekOfYear()), printed.clone(), stamp.toInstant());
  }

  /** Its message shows what the rollback has left of the object. */
  static class Carrier extends RuntimeException {
    final Object load;

    Carrier(Object load) {
      this.load = load;
    }

    @Override
    public String getMessage() {
      return load.toString();
    }
  }

  public Object failsWithArraysFromAClass() {
    List<Object> constants = Arrays.asList(Thread.State.class.getEnumConstants());
    List<Object> interfaces = Arrays.asList(ArrayList.class.getInterfaces());
    Collections.reverse(constants);
    Collections.reverse(interfaces);
    throw new Carrier(Arrays.asList(constants, interfaces));
  }

  public Object failsWithABuilderThatAFailedCallGrew() {
    StringBuilder text = new StringBuilder();
    try {
      DateTimeFormatter.ofPattern("'over sixteen letters long 'HH").formatTo(LocalDate.of(2020, 1, 1), text);
    } catch (DateTimeException noHour) {
      text.append('?');
    }
    throw new Carrier(text);
  }

  public Object simpleQuestions() {
    return Arrays.asList(
        Key.class.isAnonymousClass(), Key.class.isLocalClass(), Key.class.isMemberClass(),
        Key.class.getDeclaringClass(), Thread.State.valueOf("NEW"), StandardCharsets.UTF_8.displayName(),
        StandardCharsets.UTF_8.compareTo(StandardCharsets.UTF_16), new SplittableRandom().nextInt(1));
  }

  public Object clocksAndChance() {
    Random seeded = new Random(7);
    Collections.shuffle(list, seeded);
    return Arrays.asList(
        seeded.nextInt(100), seeded.nextGaussian(), System.nanoTime() != 0, Instant.now().getEpochSecond() > 0,
        LocalDate.now().getYear() > 2000, Math.random() < 1, UUID.randomUUID().version(),
        ThreadLocalRandom.current().nextInt(5) < 5, new Random().nextDouble() < 1, new SplittableRandom(1).nextInt());
  }

  public Object oddsAndEnds() {
    return Arrays.asList(
        Objects.hash(key, 2), Base64.getEncoder().encodeToString(bytes), getClass().getSimpleName(),
        new StringJoiner(",").add("a").add(builder).toString(), new StringTokenizer("a b").countTokens(),
        new IdentityHashMap<>(sorted).size(), new Object().toString().startsWith("java.lang.Object@"),
        Collections.unmodifiableMap(sorted).toString(), Character.toChars(65)[0], Long.toHexString(-1));
  }

  public Object valuesFromOtherPackages() {
    builder.append("/../end");
    return Arrays.asList(
        java.net.URI.create("urn:" + builder).getSchemeSpecificPart(), new java.sql.SQLException("state").getMessage(),
        new java.lang.ref.WeakReference<>(key).get(), getClass().getPackage().getName());
  }

  public Object failsOnAnIndexInAString() {
    return builder.charAt(99);
  }

  public Object failsOnABadFormat() {
    return String.format("%d", key);
  }
}
