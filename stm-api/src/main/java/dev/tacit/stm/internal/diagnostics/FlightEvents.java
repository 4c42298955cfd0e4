package dev.tacit.stm.internal.diagnostics;

import jdk.jfr.Category;
import jdk.jfr.Enabled;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import org.jspecify.annotations.Nullable;

/** The flight recorder's events. This class loads only under diagnostics, as that takes long. */
@SuppressWarnings("UnusedVariable") // The recorder reads the fields.
final class FlightEvents {
  private FlightEvents() {}

  @Category("Tacit")
  private abstract static class TransactionEvent extends Event {
    @Label("Method")
    @Nullable String method;

    final void emit(@Nullable String site) {
      method = site;
      commit();
    }
  }

  @Name("dev.tacit.Commit")
  @Label("Transaction Commit")
  @Enabled(false)
  @StackTrace(false)
  private static final class Commit extends TransactionEvent {}

  @Name("dev.tacit.Abort")
  @Label("Transaction Abort")
  private static final class Abort extends TransactionEvent {
    @Label("Cause")
    @Nullable String cause;

    @Label("Field")
    @Nullable String field;
  }

  @Name("dev.tacit.Wait")
  @Label("Transaction Wait")
  private static final class Wait extends TransactionEvent {}

  @Name("dev.tacit.Irrevocable")
  @Label("Irrevocable Transaction")
  private static final class Irrevocable extends TransactionEvent {}

  static void committed(@Nullable String site) {
    new Commit().emit(site);
  }

  static void aborted(@Nullable String site, String cause, @Nullable String field) {
    Abort event = new Abort();
    event.cause = cause;
    event.field = field;
    event.emit(site);
  }

  static void waited(@Nullable String site) {
    new Wait().emit(site);
  }

  static void becameIrrevocable(@Nullable String site) {
    new Irrevocable().emit(site);
  }
}
