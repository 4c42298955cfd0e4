package scenarios;

import dev.tacit.agent.asm.ClassWriter;
import dev.tacit.agent.asm.Opcodes;
import dev.tacit.agent.asm.Type;
import dev.tacit.agent.asm.commons.GeneratorAdapter;
import dev.tacit.stm.IrrevocableCallException;
import dev.tacit.stm.Stm;
import harness.Checks;
import java.io.IOException;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.*;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Date;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.BaseStream;
import java.util.stream.Stream;

/**
 * Calls every public method and constructor of {@code java.util} in a transaction, under {@code
 * irrevocable=refuse}, on shared operands. What a call returns is swept in turn, which reaches the
 * views, iterators and entries. So a method that a new JDK adds is covered without a change here.
 */
public class JavaUtilSweep {
  /** What docs/jdk.md calls opaque, by class or by the text of a method. */
  static final Pattern OPAQUE =
      Pattern.compile(
          String.join(
              "|",
              "WeakHashMap|Properties|Scanner|ResourceBundle|ServiceLoader|TimeZone.setDefault|SimpleTimeZone.set|Timer",
              "Locale.setDefault|[pP]arallel",
              "Random.setSeed",
              "java\\.io\\.File|Formatter\\(java.(lang.String|io)|Encoder.wrap|printStackTrace",
              "LanguageRange|Locale.(filter|lookup)|IsoCountryCode\\)|available(Locales|Currencies)",
              "parseHex\\(char|isDeprecated|describeConstable|PropertyPermission"));

  static final List<Integer> NUMBERS = List.of(2, 1, 3);

  /** How to make an instance of each class met so far. */
  final Map<Class<?>, Supplier<Object>> makers = new LinkedHashMap<>();

  final Deque<Class<?>> unswept = new ArrayDeque<>();
  final Map<Executable, Function<Object[], Object>> callers = new HashMap<>();
  final Set<String> failures = new TreeSet<>();
  final Set<String> returned = new HashSet<>();

  public void whatTheManualCallsTransactionalStaysRevocable() throws Throwable {
    for (Class<?> type : publicClasses()) {
      for (Executable member : sorted(type.getConstructors(), type.getDeclaredMethods())) {
        if (member instanceof Method
            ? isStatic(member)
            : !Modifier.isAbstract(type.getModifiers())) {
          sweep(member, () -> null);
        }
      }
    }
    while (!unswept.isEmpty()) {
      Class<?> type = unswept.remove();
      for (Method method : publicMethodsOf(type)) {
        sweep(method, makers.get(type));
      }
    }
    Checks.equal("", String.join("\n", failures));
    Checks.equal(true, returned.size() > 2500, "calls that ran to their end: " + returned.size());
  }

  void sweep(Executable member, Supplier<Object> receivers) throws Throwable {
    if (!Modifier.isPublic(member.getModifiers()) || OPAQUE.matcher(member.toString()).find()) {
      return;
    }
    Object receiver = receivers.get();
    String name = member + (receiver == null ? "" : " on " + receiver.getClass().getName());
    if (!callers.containsKey(member)) {
      callers.put(member, callerOf(member));
    }
    Function<Object[], Object> call = callers.get(member);
    Object[] operands = operands(member, receiver);
    Object result;
    try {
      result = Stm.atomic(() -> drain(call.apply(operands)));
    } catch (IrrevocableCallException e) {
      failures.add(name + ": " + e.getMessage().substring(0, e.getMessage().indexOf(" at ")));
      return;
    } catch (Exception refusesTheseOperands) {
      return;
    }
    returned.add(name);
    if (result != null
        && isOfJavaUtil(result.getClass())
        && !makers.containsKey(result.getClass())) {
      unswept.add(result.getClass());
      makers.put(result.getClass(), () -> filled(call.apply(operands(member, receivers.get()))));
    }
  }

  /** A stream does its work only when it is used. */
  static Object drain(Object result) {
    if (result instanceof BaseStream<?, ?> stream) {
      stream.iterator().hasNext();
    }
    return result;
  }

  static boolean isOfJavaUtil(Class<?> type) {
    return type.getName().matches("(java|jdk\\.internal)\\.util\\.[^.]*")
        && !OPAQUE.matcher(type.getName()).find();
  }

  @SuppressWarnings("unchecked")
  static Object filled(Object made) {
    try {
      if (made instanceof Collection<?> all && all.isEmpty()) {
        ((Collection<Object>) all).addAll(NUMBERS);
      } else if (made instanceof Map<?, ?> map && map.isEmpty()) {
        NUMBERS.forEach(n -> ((Map<Object, Object>) map).put(n, n));
      }
    } catch (RuntimeException takesNoSuchElements) {
      // It is swept as it is.
    }
    return made;
  }

  static Object[] operands(Executable member, Object receiver) {
    List<Object> operands = new ArrayList<>();
    if (receiver != null) {
      operands.add(receiver);
    }
    int ints = 0;
    for (Class<?> type : member.getParameterTypes()) {
      boolean isNumber = type == int.class || type == long.class || type == double.class;
      int number = isNumber || type == Object.class ? ++ints : 1; // so that ranges are not empty
      operands.add(
          receiver != null && type == member.getDeclaringClass() && !type.isInterface()
              ? receiver
              : sample(type, number));
    }
    return operands.toArray();
  }

  static Object sample(Class<?> type, int number) {
    if (type.isArray()) {
      Object array = Array.newInstance(type.getComponentType(), 100);
      for (int i = 0; i < 100; i++) {
        Array.set(array, i, sample(type.getComponentType(), 65 + i * 7 % 26));
      }
      return array;
    } else if (type.isEnum()) {
      return type.getEnumConstants()[0];
    }
    Class<?> boxed = MethodType.methodType(type).wrap().returnType();
    for (Supplier<Object> maker : samples(number)) {
      Object sample = maker.get();
      if (boxed.isInstance(sample)) {
        return sample;
      }
    }
    return type.isInterface() && type != Map.Entry.class ? function(type) : null;
  }

  static List<Supplier<Object>> samples(int n) {
    return List.of(
        () -> n,
        () -> (long) n,
        () -> (double) n,
        () -> (float) n,
        () -> (short) n,
        () -> (byte) n,
        () -> (char) n,
        () -> true,
        () -> "USD",
        () -> Thread.State.class,
        () -> Thread.State.NEW,
        () -> new ArrayList<>(NUMBERS),
        () -> new LinkedList<>(NUMBERS),
        () -> new TreeSet<>(NUMBERS),
        () -> new TreeMap<>(Map.of(1, 1, 2, 2, 3, 3)),
        () -> Map.entry(1, 1),
        () -> NUMBERS.iterator(),
        () -> Collections.enumeration(NUMBERS),
        () -> NUMBERS.spliterator(),
        Comparator::naturalOrder,
        () -> Locale.US,
        () -> new Random(1),
        () -> new Date(1),
        () -> Instant.EPOCH,
        BitSet::new,
        StringBuilder::new,
        () -> StandardCharsets.UTF_8,
        java.io.ByteArrayOutputStream::new,
        () -> new java.io.ByteArrayInputStream(new byte[4]));
  }

  /** Implements a functional interface, or any other, by returning samples. */
  static Object function(Class<?> type) {
    Map<String, Object> results = new HashMap<>();
    for (Method method : type.getMethods()) {
      Class<?> result = method.getReturnType();
      if (Modifier.isAbstract(method.getModifiers()) && !result.isInterface()) {
        boolean goesOn = method.getName().matches("hasNext|tryAdvance");
        results.put(
            method.getName(), goesOn ? false : result == void.class ? null : sample(result, 1));
      }
    }
    return Proxy.newProxyInstance(
        null, new Class<?>[] {type}, (proxy, method, arguments) -> results.get(method.getName()));
  }

  /** Returns the methods as a caller outside the package can name them, each once. */
  static Collection<Method> publicMethodsOf(Class<?> type) {
    Map<String, Method> methods = new TreeMap<>();
    Deque<Class<?>> types = new ArrayDeque<>(List.of(type));
    while (!types.isEmpty()) {
      Class<?> next = types.remove();
      if (Modifier.isPublic(next.getModifiers())
          && next.getModule().isExported(next.getPackageName())) {
        for (Executable method : sorted(next.getDeclaredMethods())) {
          boolean isOwn =
              next != Object.class || method.getName().matches("toString|equals|hashCode");
          if (isOwn && !isStatic(method) && Modifier.isPublic(method.getModifiers())) {
            methods.putIfAbsent(
                method.getName() + Arrays.toString(method.getParameterTypes()), (Method) method);
          }
        }
      }
      types.addAll(List.of(next.getInterfaces()));
      if (next.getSuperclass() != null) {
        types.add(next.getSuperclass());
      }
    }
    return methods.values();
  }

  static List<Class<?>> publicClasses() throws IOException, ClassNotFoundException {
    Path directory =
        FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules/java.base/java/util");
    List<Class<?>> classes = new ArrayList<>();
    try (Stream<Path> files = Files.list(directory)) {
      for (String file : files.map(path -> path.getFileName().toString()).sorted().toList()) {
        if (file.endsWith(".class")) {
          classes.add(Class.forName("java.util." + file.replace(".class", ""), false, null));
        }
      }
    }
    classes.removeIf(type -> !Modifier.isPublic(type.getModifiers()));
    return classes;
  }

  static List<Executable> sorted(Executable[]... members) {
    return Stream.of(members)
        .flatMap(Stream::of)
        .sorted(Comparator.comparing(Object::toString))
        .toList();
  }

  static boolean isStatic(Executable member) {
    return Modifier.isStatic(member.getModifiers());
  }

  /** Reflection could be opaque itself, so each call is an instruction in a class of its own. */
  static Function<Object[], Object> callerOf(Executable member)
      throws ReflectiveOperationException {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    String[] interfaces = {"java/util/function/Function"};
    writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, "Caller", null, "java/lang/Object", interfaces);
    GeneratorAdapter code = method(writer, "void <init>()");
    code.loadThis();
    code.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
    code.returnValue();
    code.endMethod();

    code = method(writer, "Object apply(Object)");
    Class<?> owner = member.getDeclaringClass();
    List<Class<?>> operands = new ArrayList<>(List.of(member.getParameterTypes()));
    if (member instanceof Constructor) {
      code.newInstance(Type.getType(owner));
      code.dup();
    } else if (!isStatic(member)) {
      operands.add(0, owner);
    }
    for (int i = 0; i < operands.size(); i++) {
      code.loadArg(0);
      code.checkCast(Type.getType(Object[].class));
      code.push(i);
      code.arrayLoad(Type.getType(Object.class));
      code.unbox(Type.getType(operands.get(i)));
    }
    String name = Type.getInternalName(owner);
    if (member instanceof Method method) {
      int virtual = owner.isInterface() ? Opcodes.INVOKEINTERFACE : Opcodes.INVOKEVIRTUAL;
      int opcode = isStatic(method) ? Opcodes.INVOKESTATIC : virtual;
      code.visitMethodInsn(
          opcode, name, method.getName(), Type.getMethodDescriptor(method), owner.isInterface());
      code.valueOf(Type.getReturnType(method));
    } else {
      String descriptor = Type.getConstructorDescriptor((Constructor<?>) member);
      code.visitMethodInsn(Opcodes.INVOKESPECIAL, name, "<init>", descriptor, false);
    }
    code.returnValue();
    code.endMethod();
    return new Support.Loader().create(writer.toByteArray());
  }

  static GeneratorAdapter method(ClassWriter writer, String declaration) {
    return new GeneratorAdapter(
        Opcodes.ACC_PUBLIC,
        dev.tacit.agent.asm.commons.Method.getMethod(declaration),
        null,
        null,
        writer);
  }
}
