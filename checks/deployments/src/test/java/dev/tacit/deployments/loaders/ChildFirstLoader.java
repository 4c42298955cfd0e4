package dev.tacit.deployments.loaders;

import java.io.IOException;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.function.Supplier;

/** Defines its own copy of some classes, as a servlet container does. It serves no resources. */
class ChildFirstLoader extends ClassLoader {
  /** Where the test programs are. */
  static final URL PROGRAMS = Host.class.getProtectionDomain().getCodeSource().getLocation();

  static final String BANK = "dev.tacit.deployments.bank.Bank";

  static {
    registerAsParallelCapable();
  }

  private final String prefix;
  private final URLClassLoader files;

  /** Takes the classes with this prefix from the test programs and the jars. */
  ChildFirstLoader(String prefix, Path... jars) throws MalformedURLException {
    URL[] urls = new URL[jars.length + 1];
    urls[jars.length] = PROGRAMS;
    for (int i = 0; i < jars.length; i++) {
      urls[i] = jars[i].toUri().toURL();
    }
    this.prefix = prefix;
    this.files = new URLClassLoader(urls, null);
  }

  /** Makes an instance of a {@link Supplier} in any loader, and returns what it supplies. */
  static Object run(ClassLoader loader, String supplier) throws ReflectiveOperationException {
    return ((Supplier<?>) loader.loadClass(supplier).getConstructor().newInstance()).get();
  }

  void beforeDefining(String name) {}

  final boolean hasLoaded(String name) {
    return findLoadedClass(name) != null;
  }

  @Override
  public final URL getResource(String name) {
    return null;
  }

  @Override
  protected final Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null) {
        return loaded;
      }
      try (InputStream in = files.getResourceAsStream(name.replace('.', '/') + ".class")) {
        if (in == null || !name.startsWith(prefix)) {
          return super.loadClass(name, resolve);
        }
        byte[] classFile = in.readAllBytes();
        beforeDefining(name);
        return defineClass(name, classFile, 0, classFile.length);
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }
  }
}
