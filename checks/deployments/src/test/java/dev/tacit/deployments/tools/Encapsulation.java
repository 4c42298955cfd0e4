package dev.tacit.deployments.tools;

import dev.tacit.stm.Atomic;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.AccessibleObject;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Runs a transaction, then lists what the JDK lets this class reach. */
public final class Encapsulation {
  private Encapsulation() {}

  public static void main(String[] args) throws ReflectiveOperationException {
    useTheJdk(new HashMap<>());
    Module self = Encapsulation.class.getModule();
    Set<String> reach = new TreeSet<>();
    for (Module module : ModuleLayer.boot().modules()) {
      for (String name : module.getPackages()) {
        if (module.isExported(name, self)) {
          reach.add((module.isOpen(name, self) ? "open " : "exported ") + name);
        }
      }
    }
    reach.forEach(System.out::println);
    report("String.value", String.class.getDeclaredField("value"));
    report("Lookup.IMPL_LOOKUP", MethodHandles.Lookup.class.getDeclaredField("IMPL_LOOKUP"));
    report("Unsafe.getUnsafe", Class.forName("jdk.internal.misc.Unsafe").getMethod("getUnsafe"));
  }

  @Atomic
  private static void useTheJdk(Map<String, Integer> counts) {
    Stream.of("a", "b", "a").forEach(word -> counts.merge(word + "!", 1, Integer::sum));
  }

  private static void report(String name, AccessibleObject member) {
    System.out.println(name + " is accessible: " + member.trySetAccessible());
  }
}
