package dev.tacit.agent.jvm;

import static org.objectweb.asm.Opcodes.H_INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_INVOKEVIRTUAL;

import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/** Selects the method that a virtual call runs, by section 5.4.6 of the JVM specification. */
public final class MethodSelection {
  private MethodSelection() {}

  public static Member select(Class<?> named, Member resolved, Class<?> receiver) {
    if (!named.isAssignableFrom(receiver)) {
      throw new IncompatibleClassChangeError(
          "Class "
              + receiver.getName()
              + " does not implement the requested interface "
              + named.getName());
    }
    Member selected = nearest(receiver, resolved);
    return resolved.isPackagePrivate() ? lastOverride(selected, resolved) : selected;
  }

  /** Finds the nearest instance method that is not private, or else the default method. */
  private static Member nearest(Class<?> type, Member like) {
    Member found;
    try {
      found = Jvm.resolve(H_INVOKESPECIAL, type, like.name(), like.descriptor(), null);
    } catch (IncompatibleClassChangeError staticOrAbstract) {
      found = findStatic(type, like);
      if (found == null) {
        throw staticOrAbstract;
      }
    }
    boolean overrides = !found.is(Modifier.PRIVATE | Modifier.STATIC);
    return overrides ? found : nearest(found.owner().getSuperclass(), like);
  }

  private static @Nullable Member findStatic(Class<?> type, Member like) {
    try {
      return Jvm.resolve(H_INVOKESTATIC, type, like.name(), like.descriptor(), null);
    } catch (IncompatibleClassChangeError notStatic) {
      return null;
    }
  }

  /** A package-private method is overridden only from its package, or through one that is. */
  private static Member lastOverride(Member candidate, Member resolved) {
    return overrides(candidate, resolved)
        ? candidate
        : lastOverride(nearest(candidate.owner().getSuperclass(), resolved), resolved);
  }

  private static boolean overrides(Member method, Member resolved) {
    if (Scope.inSamePackage(method.owner(), resolved.owner())) {
      return true;
    }
    Class<?> type = method.owner().getSuperclass();
    for (; type != resolved.owner(); type = type.getSuperclass()) {
      Member between = declaredOrInherited(type, resolved);
      if (between != null
          && between.is(Modifier.PUBLIC | Modifier.PROTECTED)
          && overrides(between, resolved)) {
        return true;
      }
    }
    return false;
  }

  /** Unlike {@link #nearest}, this accepts an abstract method. */
  private static @Nullable Member declaredOrInherited(Class<?> type, Member like) {
    try {
      return Jvm.resolve(H_INVOKEVIRTUAL, type, like.name(), like.descriptor(), null);
    } catch (IncompatibleClassChangeError isStatic) {
      return null;
    }
  }
}
