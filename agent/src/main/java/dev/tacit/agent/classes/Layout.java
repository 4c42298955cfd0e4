package dev.tacit.agent.classes;

import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.spi.Address;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The offsets of the instance fields that a class declares, and the references among them. Both are
 * empty, and not known, if the type of a field is missing.
 */
public record Layout(List<Long> fields, List<Link> references, boolean isKnown) {
  /** A field that holds a reference. */
  public record Link(long address, boolean isFinal) {
    public @Nullable Object in(Object object) {
      return HeapAccess.ref(object, address);
    }
  }

  private static final ClassValue<Layout> LAYOUTS =
      new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
          Field[] declared;
          try {
            declared = type.getDeclaredFields();
          } catch (LinkageError typeOfFieldIsMissing) {
            return new Layout(List.of(), List.of(), false);
          }
          Layout layout = new Layout(new ArrayList<>(), new ArrayList<>(), true);
          for (Field field : declared) {
            if (!Modifier.isStatic(field.getModifiers())) {
              long offset = offsetOf(field);
              layout.fields.add(offset);
              if (!field.getType().isPrimitive()) {
                layout.references.add(linkOf(field, offset));
              }
            }
          }
          return layout;
        }
      };

  public static Layout of(Class<?> type) {
    return LAYOUTS.get(type);
  }

  /** Returns the static references of a class, whose base is the class itself. */
  static List<Link> staticsOf(Class<?> type) {
    List<Link> links = new ArrayList<>();
    for (Field field : type.getDeclaredFields()) {
      if (Modifier.isStatic(field.getModifiers()) && !field.getType().isPrimitive()) {
        links.add(linkOf(field, offsetOf(field)));
      }
    }
    return links;
  }

  private static long offsetOf(Field field) {
    return Jvm.offsetOf(
        new Member(
            field.getDeclaringClass(),
            field.getName(),
            field.getType().descriptorString(),
            field.getModifiers()));
  }

  private static Link linkOf(Field field, long offset) {
    String name = Names.simple(Names.internal(field.getDeclaringClass())) + "." + field.getName();
    int modifiers = field.getModifiers();
    return new Link(
        Address.ofField(offset, Address.REF, Modifier.isVolatile(modifiers), name),
        Modifier.isFinal(modifiers));
  }
}
