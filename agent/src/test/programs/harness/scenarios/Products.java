package scenarios;

import static harness.Checks.equal;

import dev.tacit.stm.Stm;
import dev.tacit.stm.internal.txn.Txn;
import java.security.MessageDigest;
import java.text.BreakIterator;
import java.text.Collator;
import java.text.DateFormat;
import java.text.DateFormatSymbols;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.text.MessageFormat;
import java.text.NumberFormat;
import java.text.SimpleDateFormat;
import java.time.Month;
import java.time.format.DateTimeFormatter;
import java.util.Calendar;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;

/** What the JDK's factories make for a transaction is its own. */
public class Products {
  private static final class Carrier extends RuntimeException {
    final transient Object load;

    Carrier(Object load) {
      this.load = load;
    }
  }

  /** A rollback would undo the change to an object that counted as shared. */
  @SuppressWarnings("unchecked")
  private static <T> void keepsItsChange(
      Callable<T> factory, Consumer<T> change, Function<T, Object> state) throws Exception {
    T plain = factory.call();
    change.accept(plain);
    Carrier carrier =
        harness.Checks.thrown(
            Carrier.class,
            () ->
                Stm.atomic(
                    () -> {
                      T made = factory.call();
                      change.accept(made);
                      throw new Carrier(made);
                    }));
    equal(state.apply(plain), state.apply((T) carrier.load), plain.getClass().getName());
  }

  public void eachLeavesInAnExceptionAsItWas() throws Exception {
    keepsItsChange(NumberFormat::getInstance, f -> f.setMinimumFractionDigits(5), f -> f.format(1));
    keepsItsChange(
        DateFormat::getTimeInstance,
        f -> f.setTimeZone(TimeZone.getTimeZone("GMT+07:13")),
        f -> f.format(new Date(0)));
    keepsItsChange(
        SimpleDateFormat::new,
        f -> f.getNumberFormat().setGroupingUsed(true),
        f -> f.getNumberFormat().isGroupingUsed());
    keepsItsChange(DecimalFormatSymbols::getInstance, s -> s.setNaN("?"), s -> s.getNaN());
    keepsItsChange(
        DateFormatSymbols::getInstance, s -> s.setEras(new String[] {"e"}), s -> s.getEras()[0]);
    keepsItsChange(Collator::getInstance, c -> c.setStrength(0), c -> c.compare("a", "A"));
    keepsItsChange(BreakIterator::getWordInstance, b -> b.setText("ab c"), b -> b.next());
    keepsItsChange(() -> TimeZone.getTimeZone("UTC"), z -> z.setRawOffset(5), z -> z.getOffset(0));
    keepsItsChange(Calendar::getInstance, c -> c.setTimeInMillis(5), c -> c.getTime());
    for (String algorithm : List.of("MD5", "SHA-256", "SHA3-256")) {
      keepsItsChange(
          () -> MessageDigest.getInstance(algorithm),
          digest -> digest.update(new byte[200]),
          digest -> HexFormat.of().formatHex(digest.digest()));
    }
  }

  /** A logged attempt holds back each write to a shared word, so these would conflict. */
  public void formattingWritesNothingShared() throws Exception {
    DateTimeFormatter months = DateTimeFormatter.ofPattern("MMMM", Locale.US);
    List<Callable<Object>> reports =
        List.of(
            () -> NumberFormat.getPercentInstance(Locale.US).format(0.5),
            () -> new DecimalFormat("\u00a4#.00").format(1.5),
            () -> new SimpleDateFormat("yyyy zzz", Locale.US).format(new Date(0)),
            () -> new SimpleDateFormat("yyyy zzz", Locale.US).parse("2001 PST"),
            () -> MessageFormat.format("{0} {1,date}", 1234.5, new Date(0)),
            () -> String.format("%,.2f %tF", 1234.5, new Date(0)),
            () -> months.parse("May", Month::from));
    for (Callable<Object> report : reports) {
      equal(
          List.of(report.call(), 0),
          Stm.atomic(() -> List.of(report.call(), Txn.running().redo.size())));
    }
  }
}
