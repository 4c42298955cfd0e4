package harness;

import static harness.Differential.create;
import static harness.Differential.describe;
import static harness.Differential.show;
import static harness.Differential.stateOf;
import static harness.Differential.valueOf;

import dev.tacit.stm.Stm;
import dev.tacit.stm.internal.txn.Backstage;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Runs one case of {@link Differential} in snapshots, whose twins have barriers of their own. */
final class Snapshots {
  private static final Backstage BACKSTAGE = new Backstage();
  private static final String REFUSED = "refused: ";

  /** These write a static field or a thread's state, whatever their instance. */
  private static final Set<String> ALWAYS_REFUSED =
      Set.of(
          "MemoryCases.staticFields",
          "CallCases.protectedMembers",
          "ConcurrentCases.setsAThreadLocalWhenHot",
          "ConcurrentCases.removesAThreadLocal",
          "ConcurrentCases.initializesAThreadLocalInTheTransaction");

  /** These catch a refusal and go on. */
  private static final Set<String> HIDE_REFUSALS =
      Set.of(
          "ControlCases.finallyBlocks",
          "ControlCases.failsWithSuppressed",
          "Java25Cases.readsAScopedValue",
          "ReflectionCases.rejectsWhatReflectionRejects",
          "ReflectionCases.convertsEveryFieldToEveryType");

  private static final Map<Class<?>, List<Field>> VISIBLE_FIELDS = new HashMap<>();

  private static final Executor RIVAL =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread thread = new Thread(task, "rival");
            thread.setDaemon(true);
            return thread;
          });

  private final Class<?> type;
  private final String name;
  private final UnaryOperator<Object> call;
  private final String initial;
  private final String plainResult;
  private final String plainState;

  Snapshots(Class<?> type, Method method) throws Throwable {
    this.type = type;
    this.name = type.getSimpleName() + "." + method.getName();
    this.call = Differential.callerOf(type, method);
    this.initial = stateOf(create(type)); // To show an instance may change it.
    Object instance = create(type);
    this.plainResult = resultOf(() -> call.apply(instance));
    this.plainState = stateOf(instance);
  }

  void check() throws Throwable {
    checkOwnInstance();
    checkSharedInstance();
    checkCommitBeside();
  }

  /** On an instance that the snapshot has made, a case does all that it does in plain code. */
  private void checkOwnInstance() throws Throwable {
    Supplier<?> maker = Differential.makerOf(type);
    Object[] made = new Object[1];
    String result =
        inSnapshot(
            () -> {
              Object instance = maker.get();
              Backstage.plainly(() -> made[0] = instance);
              return call.apply(instance);
            });
    if (ALWAYS_REFUSED.contains(name)) {
      Checks.contains(result, REFUSED);
    } else {
      Checks.equal(plainResult, result, "on the snapshot's own instance");
      Checks.equal(plainState, stateOf(made[0]), "the snapshot's own instance");
    }
  }

  /** A case is refused at its first write. One that has none sees past a later commit. */
  private void checkSharedInstance() throws Exception {
    Object instance = create(type);
    String result = inSnapshot(() -> call.apply(instance));
    Checks.equal(initial, stateOf(instance), "after a snapshot");
    boolean mayWrite = !name.startsWith("ReadOnlyCases.");
    if (mayWrite && (result.startsWith(REFUSED) || HIDE_REFUSALS.contains(name))) {
      return;
    }
    Checks.equal(plainResult, result, "on a shared instance");
    Checks.equal(plainState, initial, "a case that a snapshot did not refuse");

    Object wiped = create(type);
    Runnable wipe = new Wipe(wiped);
    Checks.equal(
        plainResult,
        inSnapshot(() -> call.apply(afterRival(wipe, wiped))),
        "on an instance that has been wiped since");
  }

  /** However a case writes, it keeps the old values for a snapshot that is open. */
  private void checkCommitBeside() throws Exception {
    if (!VISIBLE_FIELDS.containsKey(type)) {
      VISIBLE_FIELDS.put(type, visibleFields());
    }
    List<Field> fields = VISIBLE_FIELDS.get(type);
    Object sample = create(type);
    String before = resultOf(() -> look(fields, sample));
    Object instance = create(type);
    Runnable write = () -> Differential.ignoringFailure(call, instance);
    Checks.equal(
        before,
        inSnapshot(() -> look(fields, afterRival(write, instance))),
        "a snapshot beside the case");
  }

  /** Leaves out the fields whose {@code toString} writes, or is opaque. */
  private List<Field> visibleFields() throws Exception {
    Object sample = create(type);
    List<Field> visible = new ArrayList<>();
    for (Field field : fieldsOf(type)) {
      if (!inSnapshot(() -> show(valueOf(field, sample))).startsWith(REFUSED)) {
        visible.add(field);
      }
    }
    return visible;
  }

  private static List<String> look(List<Field> fields, Object instance) {
    List<String> values = new ArrayList<>();
    for (Field field : fields) {
      values.add(show(valueOf(field, instance)));
    }
    return values;
  }

  private static String inSnapshot(Supplier<Object> body) throws Exception {
    Route.available().get(0).prepare();
    List<String> ways = new ArrayList<>();
    String result =
        resultOf(
            () ->
                Stm.snapshot(
                    () -> {
                      Backstage.plainly(() -> ways.add(BACKSTAGE.way()));
                      try {
                        return body.get();
                      } finally {
                        Backstage.plainly(() -> ways.add(BACKSTAGE.way()));
                      }
                    }));
    Checks.equal(List.of("SNAPSHOT", "SNAPSHOT"), ways, "the ways at its start and end");
    return result;
  }

  /** Returns the object once another thread has committed the transaction. */
  private static <T> T afterRival(Runnable transaction, T object) {
    Backstage.plainly(
        () -> CompletableFuture.runAsync(() -> Stm.atomic(transaction::run), RIVAL).join());
    return object;
  }

  private static String resultOf(Supplier<Object> code) {
    try {
      return "returned " + show(code.get());
    } catch (Throwable thrown) {
      for (Throwable link = thrown; link != null; link = link.getCause()) {
        if (link.toString().startsWith("java.lang.IllegalStateException: A snapshot cannot")) {
          return REFUSED + link.getMessage();
        }
      }
      return "threw " + describe(thrown);
    }
  }

  static List<Field> fieldsOf(Class<?> type) {
    List<Field> fields = new ArrayList<>(List.of(type.getDeclaredFields()));
    fields.removeIf(Field::isSynthetic);
    fields.forEach(field -> field.setAccessible(true));
    return fields;
  }
}
