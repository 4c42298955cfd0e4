package dev.tacit.agent.libraries;

import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.classes.ClassFile;
import dev.tacit.agent.classes.Fields;
import dev.tacit.agent.classes.Layout;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Outside;
import dev.tacit.stm.internal.snapshots.ReadOnlyBlock;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Knows the fields that a read may fill. The JDK's collections and those of libraries make a view,
 * such as {@code values()}, when it is first asked for, and keep it in a transient field. To change
 * a collection always takes some other write as well. A field that has a setter is no cache.
 */
public final class ViewCaches implements ReadOnlyBlock.Caches {
  /** A class and fields of it, or of a superclass, in which the JDK's reads work. */
  private static final Map<String, Set<String>> SCRATCH =
      Map.of(
          "java.text.DontCareFieldPosition", Set.of("beginIndex", "endIndex"),
          "java.util.Hashtable", Set.of("loadFactor"),
          "java.util.TreeMap$NavigableSubMap$EntrySetView", Set.of("size", "sizeModCount"));

  /** The <em>lazy</em> fields have no setter. The caches are those of them that are transient. */
  private record Words(
      Set<Long> lazy,
      Set<Long> caches,
      Set<Long> scratch,
      List<Layout.Link> references,
      boolean isUntracked) {}

  private static final class Found extends ClassValue<Words> {
    static final Found IN = new Found();

    @Override
    protected Words computeValue(Class<?> type) {
      return type.isArray()
          ? new Words(Set.of(), Set.of(), Set.of(), List.of(), false)
          : Outside.suspended(() -> find(type));
    }
  }

  private static final class Settable extends ClassValue<Set<String>> {
    static final Settable IN = new Settable();

    @Override
    protected Set<String> computeValue(Class<?> type) {
      return settableFields(type);
    }
  }

  @Override
  public boolean isCache(Object base, long address, boolean isCached) {
    Words words = wordsOf(base);
    return (isCached ? words.lazy : words.caches).contains(address);
  }

  @Override
  public boolean isScratch(Object base, long address) {
    return wordsOf(base).scratch.contains(address);
  }

  @Override
  public List<@Nullable Object> referencesOf(Object object) {
    if (object instanceof Object[] elements) {
      return Arrays.asList(elements);
    }
    List<@Nullable Object> references = new ArrayList<>();
    for (Layout.Link link : wordsOf(object).references) {
      references.add(link.in(object));
    }
    return references;
  }

  @Override
  public boolean isUntracked(Object object) {
    return wordsOf(object).isUntracked;
  }

  private static Words wordsOf(Object base) {
    Outside.reserveStack();
    return Found.IN.get(base.getClass());
  }

  private static Words find(Class<?> type) {
    Words words =
        new Words(
            new HashSet<>(),
            new HashSet<>(),
            new HashSet<>(),
            new ArrayList<>(),
            hasOnlyFinalFields(type));
    Set<String> scratch = new HashSet<>();
    for (Class<?> each = type; each != Object.class; each = each.getSuperclass()) {
      words.references.addAll(Layout.of(each).references());
      scratch.addAll(SCRATCH.getOrDefault(each.getName(), Set.of()));
      for (Member field : foreignFields(each)) {
        if (scratch.contains(field.name())) {
          words.scratch.add(Fields.addressOf(field));
        } else if (isReference(field) && !Settable.IN.get(each).contains(field.name())) {
          words.lazy.add(Fields.addressOf(field));
          if (field.is(Modifier.TRANSIENT)) {
            words.caches.add(Fields.addressOf(field));
          }
        }
      }
    }
    return words;
  }

  private static boolean hasOnlyFinalFields(Class<?> type) {
    try {
      return Fields.mutableIn(type).length == 0;
    } catch (Unsupported noBytecode) {
      return type.isHidden(); // A lambda.
    }
  }

  private static boolean isReference(Member field) {
    return field.descriptor().length() > 1;
  }

  private static List<Member> foreignFields(Class<?> type) {
    try {
      return Side.of(type) == Side.OWN ? List.of() : ClassFile.of(type).instanceFields();
    } catch (Unsupported noBytecode) {
      return List.of(); // Then it has no twins either.
    }
  }

  /**
   * Names the fields in which a method of the class, other than a constructor, stores an argument.
   */
  private static Set<String> settableFields(Class<?> type) {
    ClassNode node = new ClassNode();
    ClassFile.of(type).accept(node);
    Set<String> names = new HashSet<>();
    for (MethodNode method : node.methods) {
      for (AbstractInsnNode insn : method.instructions) {
        if (insn instanceof FieldInsnNode store
            && store.getOpcode() == Opcodes.PUTFIELD
            && store.owner.equals(node.name)
            && store.getPrevious() instanceof VarInsnNode load
            && isArgument(load.var, method)
            && !method.name.equals("<init>")) {
          names.add(store.name);
        }
      }
    }
    return names;
  }

  private static boolean isArgument(int slot, MethodNode method) {
    int end = Type.getArgumentsAndReturnSizes(method.desc) >> 2; // It counts a receiver.
    return Modifier.isStatic(method.access) ? slot < end - 1 : slot > 0 && slot < end;
  }
}
