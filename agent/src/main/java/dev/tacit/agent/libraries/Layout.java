package dev.tacit.agent.libraries;

import dev.tacit.agent.jvm.Jvm;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;

/** The offsets of the instance fields that a class declares, and of the references among them. */
record Layout(List<Long> fields, List<Long> references) {
  private static final ClassValue<Layout> LAYOUTS =
      new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
          Layout layout = new Layout(new ArrayList<>(), new ArrayList<>());
          for (Field field : declaredFields(type)) {
            if (!Modifier.isStatic(field.getModifiers())) {
              long offset = Jvm.MACHINE.fieldOffset(type, field.getName());
              layout.fields.add(offset);
              if (!field.getType().isPrimitive()) {
                layout.references.add(offset);
              }
            }
          }
          return layout;
        }
      };

  static Layout of(Class<?> type) {
    return LAYOUTS.get(type);
  }

  private static Field[] declaredFields(Class<?> type) {
    try {
      return type.getDeclaredFields();
    } catch (LinkageError typeOfFieldIsMissing) {
      return new Field[0];
    }
  }
}
