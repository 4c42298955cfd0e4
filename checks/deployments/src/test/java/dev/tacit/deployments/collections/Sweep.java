package dev.tacit.deployments.collections;

import com.sun.management.HotSpotDiagnosticMXBean;
import dev.tacit.agent.Inspection;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;

/** Asks for the twin of each method in a library. Prints how many were made, then each refusal. */
public final class Sweep {
  private Sweep() {}

  /** Takes a jar or {@code java.util}, the percentage of its classes to sweep, and a seed. */
  public static void main(String[] args) throws Exception {
    requireVerifier();
    int percent = Integer.parseInt(args[1]);
    Random random = new Random(Long.parseLong(args[2]));
    List<String> refusals = new ArrayList<>();
    int classes = 0;
    int twins = 0;
    for (String name : classNames(args[0])) {
      if (random.nextInt(100) >= percent) {
        continue;
      }
      classes++;
      for (Executable method :
          withBodies(Class.forName(name, false, Sweep.class.getClassLoader()))) {
        Optional<String> refusal = Inspection.refusal(method);
        refusal.ifPresent(reason -> refusals.add(method + ": " + reason));
        twins += refusal.isEmpty() ? 1 : 0;
      }
    }
    System.out.println(twins + " twins of " + classes + " classes");
    refusals.forEach(System.out::println);
  }

  private static void requireVerifier() {
    var vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    for (String flag : List.of("BytecodeVerificationLocal", "BytecodeVerificationRemote")) {
      if (!vm.getVMOption(flag).getValue().equals("true")) {
        throw new IllegalStateException("the sweep proves nothing without -XX:+" + flag);
      }
    }
  }

  private static List<Executable> withBodies(Class<?> type) {
    return Stream.<Executable>concat(
            Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
        .filter(method -> !Modifier.isAbstract(method.getModifiers()))
        .toList();
  }

  private static List<String> classNames(String library) throws IOException {
    if (library.equals("java.util")) {
      Path base = FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules/java.base");
      return classNames(base, base.resolve("java/util"));
    }
    try (FileSystem jar = FileSystems.newFileSystem(Path.of(library))) {
      return classNames(jar.getPath("/"), jar.getPath("/"));
    }
  }

  private static List<String> classNames(Path root, Path start) throws IOException {
    try (Stream<Path> files = Files.walk(start)) {
      return files
          .map(file -> root.relativize(file).toString())
          .filter(file -> file.endsWith(".class") && !file.endsWith("-info.class"))
          .map(file -> file.substring(0, file.lastIndexOf('.')).replace('/', '.'))
          .sorted()
          .toList();
    }
  }
}
