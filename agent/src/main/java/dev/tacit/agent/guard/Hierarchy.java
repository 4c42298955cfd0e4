package dev.tacit.agent.guard;

import dev.tacit.agent.classes.ClassFile;
import dev.tacit.agent.load.Outline;
import dev.tacit.agent.load.Overrides;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds a class's ancestors: in its own input, then in the others, the JDK and the class path. With
 * multi-release jars the answer depends on the Java release, so each release is checked in turn.
 */
final class Hierarchy implements Closeable {
  private final Map<String, List<Compiled>> byName = new HashMap<>();
  private final NavigableSet<Integer> releases = new TreeSet<>();
  private final Map<String, Optional<Outline>> outside = new HashMap<>();
  private final URLClassLoader libraries;

  Hierarchy(List<Compiled> classes, List<Path> classPath) throws IOException {
    for (Compiled compiled : classes) {
      byName.computeIfAbsent(compiled.outline().name(), name -> new ArrayList<>()).add(compiled);
      releases.add(compiled.release());
    }
    URL[] urls = new URL[classPath.size()];
    for (int i = 0; i < urls.length; i++) {
      urls[i] = classPath.get(i).toUri().toURL();
    }
    libraries = new URLClassLoader(urls, ClassLoader.getPlatformClassLoader());
  }

  /** Returns a sentence for each annotation that the class drops, on any release that uses it. */
  List<String> droppedBy(Compiled compiled) {
    List<String> dropped = new ArrayList<>();
    for (int release : releases.tailSet(compiled.release())) {
      View view = new View(compiled.input(), release);
      Compiled used = view.choose(compiled.outline().name());
      if (used != null && used.release() == compiled.release()) {
        dropped.addAll(view.droppedBy(compiled.outline()));
      }
    }
    return dropped;
  }

  /** Returns the ancestors that were looked for in vain. */
  List<String> missing() {
    return outside.entrySet().stream()
        .filter(entry -> entry.getValue().isEmpty())
        .map(entry -> entry.getKey().replace('/', '.'))
        .sorted()
        .toList();
  }

  @Override
  public void close() throws IOException {
    libraries.close();
  }

  private Optional<Outline> readOutside(String name) {
    try (InputStream in = libraries.getResourceAsStream(name + ".class")) {
      return in == null
          ? Optional.empty()
          : Optional.of(new Outline(ClassFile.parseAnyVersion(in.readAllBytes())));
    } catch (IOException | RuntimeException unreadable) {
      return Optional.empty();
    }
  }

  /** The classes as those of one input see them on one release. */
  private final class View extends Overrides {
    private final Input home;
    private final int release;

    View(Input home, int release) {
      this.home = home;
      this.release = release;
    }

    @Override
    protected @Nullable Outline find(String name) {
      Compiled compiled = choose(name);
      return compiled != null
          ? compiled.outline()
          : outside.computeIfAbsent(name, Hierarchy.this::readOutside).orElse(null);
    }

    @Nullable Compiled choose(String name) {
      Compiled best = null;
      for (Compiled each : byName.getOrDefault(name, List.of())) {
        if (each.release() <= release && (best == null || isBetter(each, best))) {
          best = each;
        }
      }
      return best;
    }

    private boolean isBetter(Compiled one, Compiled other) {
      return one.input().equals(other.input())
          ? one.release() > other.release()
          : one.input().equals(home);
    }
  }
}
