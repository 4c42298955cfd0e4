package cases;

import java.io.File;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.text.*;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.*;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.SimpleTimeZone;

/** Formats, calendars and the names of files, both shared and new. */
@SuppressWarnings("deprecation")
public class FormatCases {
  /** Past the last transition that a zone lists, so that its rule is used. */
  static final long FAR = 4_000_000_000_000L;

  final Path path = Paths.get("/srv/shop", "orders.csv");
  final File file = new File("/srv/shop/orders.csv");
  final String[] names = {"a", "b"};
  final Date date = new Date(86_400_000L * 400);
  final Date pending = new Date(0);
  final Formats formats = new Formats();

  /** Shows what each would now do, so that the harness compares that. */
  static class Formats {
    final DecimalFormat decimal =
        new DecimalFormat("#,##0.00", new DecimalFormatSymbols(Locale.US));
    final SimpleDateFormat dates = new SimpleDateFormat("yyyy-MM-dd HH:mm zzz", Locale.US);
    final MessageFormat message = new MessageFormat("{0} of {1,number,integer}", Locale.US);
    final Calendar calendar = new GregorianCalendar(2020, Calendar.JANUARY, 31);
    final TimeZone zone = TimeZone.getTimeZone("Europe/Paris");

    @Override
    public String toString() {
      return Arrays.asList(
              decimal.format(1234.565),
              dates.format(new Date(FAR)),
              message.toPattern(),
              calendar.getTimeInMillis(),
              calendar.get(Calendar.DAY_OF_YEAR),
              zone.getOffset(FAR))
          .toString();
    }
  }

  public FormatCases() {
    pending.setYear(99);
  }

  public Object paths() {
    names[1] = "c";
    Path made = Paths.get("x/..", names).normalize();
    List<Object> parts = new ArrayList<>();
    path.forEach(parts::add);
    Collections.addAll(
        parts, path.resolve(made), path.resolveSibling("s").getFileName(), made.toAbsolutePath());
    Collections.addAll(
        parts, path.getParent().relativize(path), path.startsWith("/srv"), path.hashCode());
    Collections.addAll(
        parts, path.compareTo(made), path.toFile().equals(file), file.toPath().equals(path));
    return parts;
  }

  public Object files() {
    File child = new File(file.getParentFile(), "x//y.txt");
    return Arrays.asList(
        child,
        child.getName(),
        child.isAbsolute(),
        child.compareTo(file),
        child.hashCode(),
        new File("r", "s").getAbsoluteFile());
  }

  public Object failsOnABadPath() {
    return Paths.get("a\0b");
  }

  public Object urls() throws Exception {
    String encoded = URLEncoder.encode("a b&\u00e9/\u20ac", "UTF-8");
    return encoded + URLDecoder.decode(encoded, "UTF-8");
  }

  public Object sharedNumberFormat() throws ParseException {
    formats.decimal.setMaximumFractionDigits(3);
    formats.decimal.setRoundingMode(RoundingMode.UP);
    return formats.decimal.format(9876.54321)
        + formats.decimal.format(7L)
        + formats.decimal.parse("1,234.5");
  }

  public Object newNumberFormats() throws ParseException {
    NumberFormat money = NumberFormat.getCurrencyInstance(Locale.GERMANY);
    money.setMinimumFractionDigits(3);
    return Arrays.asList(
        money.format(new BigDecimal("12.5")),
        money.getCurrency(),
        new DecimalFormat("0.###E0").format(0.000123456),
        NumberFormat.getInstance(Locale.US).format(1234567.891),
        NumberFormat.getPercentInstance(Locale.FRANCE).format(0.25),
        NumberFormat.getIntegerInstance().parse("42"),
        new ChoiceFormat("0#none|1#one|1<many").format(3));
  }

  public Object sharedDateFormat() throws ParseException {
    formats.dates.setTimeZone(formats.zone);
    Date parsed = formats.dates.parse("2021-07-04 12:30 PDT");
    formats.dates.applyPattern("EEEE d MMMM yy G");
    return formats.dates.format(parsed);
  }

  public Object newDateFormats() throws ParseException {
    return new SimpleDateFormat("dd MMM yyyy XXX", Locale.ITALY).format(date)
        + DateFormat.getDateTimeInstance(DateFormat.LONG, DateFormat.FULL, Locale.JAPAN)
            .format(date)
        + new SimpleDateFormat("yy/MM/dd").parse("99/12/31");
  }

  public Object failsToParse() throws ParseException {
    formats.dates.setLenient(false);
    return formats.dates.parse("2021-02-30 00:00 UTC");
  }

  public Object messages() {
    String before = formats.message.format(new Object[] {"one", 2000});
    formats.message.applyPattern("{0,date,short} {1,choice,0#no|1#yes}");
    return before
        + formats.message.format(new Object[] {date, 1})
        + MessageFormat.format("{0} {1}", 1.5, date);
  }

  public Object collatesAndBreaksText() {
    Collator collator = Collator.getInstance(Locale.FRANCE);
    collator.setStrength(Collator.PRIMARY);
    collator.setDecomposition(Collator.CANONICAL_DECOMPOSITION);
    BreakIterator words = BreakIterator.getWordInstance(Locale.US);
    words.setText("two words");
    return Arrays.asList(
        collator.compare("c\u00f4te", "Cote"),
        collator.getCollationKey("b").compareTo(collator.getCollationKey("a")) > 0,
        words.next(),
        Normalizer.normalize("\u00e9", Normalizer.Form.NFD).length());
  }

  public Object sharedCalendar() {
    formats.calendar.add(Calendar.MONTH, 1);
    formats.calendar.setTimeZone(formats.zone);
    formats.calendar.roll(Calendar.YEAR, 80);
    formats.zone.setRawOffset(0);
    return formats.calendar.getTime()
        + " "
        + formats.calendar.getActualMaximum(Calendar.DAY_OF_MONTH);
  }

  public Object newCalendars() {
    Calendar calendar = Calendar.getInstance(TimeZone.getTimeZone("America/New_York"), Locale.UK);
    calendar.setTimeInMillis(FAR);
    calendar.set(Calendar.DAY_OF_WEEK, Calendar.MONDAY);
    return Arrays.asList(
        calendar.toInstant(),
        calendar.getDisplayName(Calendar.MONTH, Calendar.LONG, Locale.UK),
        calendar.getTimeZone().getDisplayName(Locale.US),
        calendar.getTimeZone().inDaylightTime(new Date(FAR)),
        new GregorianCalendar(1500, 1, 29).toZonedDateTime(),
        new SimpleTimeZone(3_600_000, "mine").getOffset(FAR),
        TimeZone.getDefault().toZoneId(),
        String.format("%tF", calendar));
  }

  public Object dates() {
    date.setMonth(5);
    pending.setDate(40);
    return date
        + " "
        + pending.getTime()
        + pending.toGMTString()
        + new Date(99, 1, 2)
        + new java.sql.Timestamp(5);
  }
}
