package dev.tacit.agent.logging;

import dev.tacit.agent.boundary.LibraryTable;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.models.ThreadLocals;
import dev.tacit.stm.internal.txn.Hooks;
import dev.tacit.stm.internal.txn.Txn;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a transaction calls in place of one method of a logger or meter. A line at a disabled level
 * costs the question alone. Any other call is noted, with {@link Copies} of its arguments, and made
 * as plain code on the same thread: after the attempt has committed or thrown to its caller, or
 * once it is irrevocable and so must do one or the other.
 */
public final class Reports {
  private static final MethodHandle NOTE =
      Jvm.method(Reports.class, "note", void.class, Object[].class, Txn.class);
  private static final MethodHandle PASS =
      Jvm.method(Reports.class, "pass", Object.class, Object[].class, Txn.class);

  private final boolean isLine;
  private final MethodType declared;
  private final Copies copies;

  /** Takes the operands in an array. */
  private final MethodHandle call;

  private Reports(
      Member method, LibraryTable.Rule rule, Class<?> api, MethodHandle call, Copies copies) {
    this.isLine = rule.use() == LibraryTable.Use.LINE;
    this.declared =
        MethodType.fromMethodDescriptorString(method.descriptor(), loaderOf(method.owner()))
            .insertParameterTypes(0, api);
    this.copies = copies;
    this.call = call;
  }

  /**
   * Returns the target for a method that the rule covers.
   *
   * @param twin gives the method's own twin
   * @param targets gives what a transaction calls in place of any method
   */
  public static MethodHandle target(
      Member method,
      LibraryTable.Rule rule,
      Supplier<MethodHandle> twin,
      Function<Member, MethodHandle> targets) {
    Class<?> api = Objects.requireNonNull(LibraryTable.supertype(method.owner(), rule.type()));
    MethodHandle plain = Jvm.handleOf(method);
    int operands = plain.type().parameterCount();
    MethodType type = plain.type().appendParameterTypes(Object.class);
    boolean isPart = rule.use() == LibraryTable.Use.PART;
    MethodHandle spread = (isPart ? twin.get() : plain).asSpreader(0, Object[].class, operands);
    Reports reports =
        new Reports(method, rule, api, spread.asType(spread.type().erase()), new Copies(targets));
    MethodHandle target =
        (isPart ? PASS : NOTE)
            .bindTo(reports)
            .asType(MethodType.methodType(type.returnType(), Object[].class, Object.class))
            .asCollector(0, Object[].class, operands)
            .asType(type);
    MethodHandle test = reports.isLine ? reports.testOf(api, method.name()) : null;
    return test == null
        ? target
        : MethodHandles.guardWithTest(
            MethodHandles.explicitCastArguments(test, plain.type().changeReturnType(boolean.class)),
            target,
            MethodHandles.empty(type));
  }

  private @Nullable MethodHandle testOf(Class<?> api, String name) {
    try {
      return Levels.testFor(api, name, declared);
    } catch (ReflectiveOperationException otherVersion) {
      return null; // The logger will ask for itself.
    }
  }

  private static ClassLoader loaderOf(Class<?> type) {
    return Objects.requireNonNullElse(type.getClassLoader(), ClassLoader.getPlatformClassLoader());
  }

  /** Makes a call that only builds a line, in the transaction. */
  @SuppressWarnings("UnusedMethod") // called through a handle
  private @Nullable Object pass(@Nullable Object[] operands, Txn tx) throws Throwable {
    copyArguments(operands, tx);
    return (Object) call.invokeExact((Object) operands, (Object) tx);
  }

  @SuppressWarnings("UnusedMethod") // called through a handle
  private void note(@Nullable Object[] operands, Txn tx) throws Throwable {
    tx.checkAlive();
    Hooks.Action report = isLine ? line(operands, tx) : () -> measure(operands);
    tx.hooks().addReport(report);
    if (tx.effects() != null) {
      tx.hooks().makeReports(tx.absence);
    }
  }

  private Hooks.Action line(@Nullable Object[] operands, Txn tx) throws Throwable {
    copyArguments(operands, tx);
    Speakers.Speaker speaker = Speakers.ofCaller();
    List<Context> contexts = speaker.contexts();
    @Nullable Object[] contents = new Object[contexts.size()];
    for (int i = 0; i < contents.length; i++) {
      contents[i] = copies.of(contexts.get(i), tx);
    }
    return () -> {
      if (tx.effects() != null) {
        ThreadLocals.beforeOpaque(tx);
      }
      write(speaker, operands, contents, 0);
    };
  }

  /** Writes the line with each context from this one on in place, and puts them back. */
  private void write(
      Speakers.Speaker speaker, @Nullable Object[] operands, @Nullable Object[] contents, int next)
      throws Throwable {
    if (next == contents.length) {
      speaker.say(call, operands);
      return;
    }
    Context context = speaker.contexts().get(next);
    Object former = context.exchange(contents[next]);
    try {
      write(speaker, operands, contents, next + 1);
    } finally {
      context.exchange(former);
    }
  }

  private void measure(@Nullable Object[] operands) throws Throwable {
    call.invokeExact((Object) operands);
  }

  private void copyArguments(@Nullable Object[] operands, Txn tx) throws Throwable {
    for (int i = 1; i < operands.length; i++) {
      operands[i] = copies.of(declared.parameterType(i), operands[i], tx);
    }
  }
}
