package dev.tacit.agent.load;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_BRIDGE;
import static org.objectweb.asm.Opcodes.ACC_INTERFACE;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PROTECTED;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import dev.tacit.agent.load.Outline.Method;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Finds overrides that drop {@code @Atomic}. For each such method of a class's ancestors, it works
 * out which method a call on an instance of the class would run, through any bridges. Where a class
 * that decides this is unknown, it reports nothing.
 */
public abstract class Overrides {
  /** Returns the class of this internal name, or null if it is unknown. */
  protected abstract @Nullable Outline find(String name);

  /** Returns a sentence for each annotation that this class is the one to drop. */
  public final List<String> droppedBy(Outline type) {
    List<String> dropped = new ArrayList<>();
    Set<Method> reported = new HashSet<>();
    for (Outline ancestor : ancestorsOf(type)) {
      for (Method atomic : ancestor.atomicMethods()) {
        Method runs = isOverridable(atomic) ? inPlaceOf(atomic, type) : null;
        if (runs == null || runs.isAnnotated() || runs.is(ACC_ABSTRACT) || !reported.add(runs)) {
          continue;
        }
        if (runs.owner() == type) {
          dropped.add(
              runs
                  + " overrides the @Atomic method "
                  + atomic
                  + " but is no transaction, so add @Atomic to it");
        } else if (!inheritsThroughSuperclass(type, ancestor)) {
          dropped.add(
              type.name().replace('/', '.')
                  + " inherits "
                  + runs
                  + ", which is no transaction, in place of the @Atomic method "
                  + atomic
                  + ", so override it and add @Atomic");
        }
      }
    }
    return dropped;
  }

  static boolean isOverridable(Method method) {
    return !method.is(ACC_PRIVATE | ACC_STATIC);
  }

  /** Returns the known ancestors, the nearest first. */
  private List<Outline> ancestorsOf(Outline type) {
    List<Outline> line = new ArrayList<>(List.of(type));
    for (int i = 0; i < line.size(); i++) {
      for (String name : line.get(i).parents()) {
        Outline parent = find(name);
        if (parent != null && !line.contains(parent)) {
          line.add(parent);
        }
      }
    }
    return line.subList(1, line.size());
  }

  private boolean inheritsThroughSuperclass(Outline type, Outline ancestor) {
    Outline parent = superclassOf(type);
    return parent != null && (parent == ancestor || ancestorsOf(parent).contains(ancestor));
  }

  private @Nullable Method inPlaceOf(Method atomic, Outline type) {
    Method method = select(type, atomic.name, atomic.descriptor);
    if (method == null || !(atomic.is(ACC_PUBLIC | ACC_PROTECTED) || arePeers(atomic, method))) {
      return null;
    }
    Set<Method> bridges = new HashSet<>();
    while (method != null && method.is(ACC_BRIDGE)) {
      method = bridges.add(method) ? targetOf(method, type) : null;
    }
    return method;
  }

  private @Nullable Method targetOf(Method bridge, Outline receiver) {
    for (AbstractInsnNode insn : bridge.code().instructions) {
      if (insn instanceof MethodInsnNode call
          && call.getOpcode() != INVOKESTATIC
          && (call.name.equals(bridge.name) || call.owner.equals(bridge.owner().name()))) {
        Outline start = call.getOpcode() == INVOKESPECIAL ? find(call.owner) : receiver;
        return select(start, call.name, call.desc);
      }
    }
    return null;
  }

  /** A default method that the class inherits is left out: its own interface answers for it. */
  private @Nullable Method select(@Nullable Outline start, String name, String descriptor) {
    Set<Outline> seen = new HashSet<>();
    for (Outline type = start; type != null && seen.add(type); type = superclassOf(type)) {
      Method method = type.method(name, descriptor);
      if (method != null && isOverridable(method)) {
        return method;
      }
    }
    return null;
  }

  private @Nullable Outline superclassOf(Outline type) {
    String name = type.superName();
    return name == null || type.is(ACC_INTERFACE) ? null : find(name);
  }

  private static boolean arePeers(Method first, Method second) {
    return packageOf(first).equals(packageOf(second));
  }

  private static String packageOf(Method method) {
    String owner = method.owner().name();
    return owner.substring(0, owner.lastIndexOf('/') + 1);
  }
}
