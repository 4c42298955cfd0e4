package dev.tacit.agent;

import dev.tacit.agent.boot.Machine;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.util.Map;
import java.util.Set;

/** Defines the copies of the templates in package {@code boot} where they have to live. */
final class Templates {

  private Templates() {}

  /** Defines the machine in a loader of its own, the only one that {@code Unsafe} is shown to. */
  static Machine newMachine(Instrumentation instrumentation)
      throws IOException, ReflectiveOperationException {
    PrivateLoader loader = new PrivateLoader();
    instrumentation.redefineModule(
        Object.class.getModule(),
        Set.of(),
        Map.of("jdk.internal.misc", Set.of(loader.getUnnamedModule())),
        Map.of(),
        Set.of(),
        Map.of());
    Constructor<?> constructor = loader.define(copyOf("Machine")).getDeclaredConstructor();
    constructor.setAccessible(true);
    return (Machine) constructor.newInstance();
  }

  /** Defines the bridge in {@code java.lang} and connects it to the runtime. */
  static void installBridge(Machine machine) throws IOException, ReflectiveOperationException {
    machine.define(copyOf("TacitAddress"), null);
    machine.define(copyOf("TacitMachine"), null);
    machine.define(copyOf("TacitUpcalls"), null);
    MethodHandles.lookup().defineHiddenClass(copyOf("TxnUpcalls"), true);
    machine.initialize(machine.define(copyOf("TacitBridge"), null));
  }

  private static byte[] copyOf(String name) throws IOException {
    String resource = "dev/tacit/agent/boot/" + name + ".copy";
    try (InputStream in = Templates.class.getModule().getResourceAsStream(resource)) {
      if (in == null) {
        throw new FileNotFoundException(resource);
      }
      return in.readAllBytes();
    }
  }

  private static final class PrivateLoader extends ClassLoader {
    PrivateLoader() {
      super("tacit", Templates.class.getClassLoader());
    }

    Class<?> define(byte[] classFile) {
      return defineClass(null, classFile, 0, classFile.length);
    }
  }
}
