package dev.tacit.agent.jvm;

import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.List;

/** The constant pool of a loaded class, as its {@link LoadedCode} refers to it. */
public final class LoadedPool {
  private static final Class<?> POOL = Jvm.jdkClass("jdk.internal.reflect.ConstantPool");
  private static final MethodHandle POOL_OF = Jvm.method(Class.class, "getConstantPool", POOL);
  private static final MethodHandle SIZE = Jvm.method(POOL, "getSize", int.class);
  private static final MethodHandle CLASS = Jvm.method(POOL, "getClassAt", Class.class, int.class);
  private static final MethodHandle MEMBER =
      Jvm.method(POOL, "getMemberRefInfoAt", String[].class, int.class);

  /** Its public wrapper throws on a dynamic constant. The JVM ignores the second operand. */
  private static final MethodHandle TAG =
      Jvm.method(POOL, "getTagAt0", byte.class, Object.class, int.class);

  private static final int FIELD_TAG = 9;
  private static final int INTERFACE_METHOD_TAG = 11;

  /** A field or method, as an instruction names it. */
  public record Reference(String owner, String name, String descriptor, boolean inInterface) {}

  private final Object pool;
  private final List<Reference> fields = new ArrayList<>();
  private final List<Reference> methods = LoadedCode.NUMBERS_TOGETHER ? fields : new ArrayList<>();

  public LoadedPool(Class<?> type) {
    try {
      pool = (Object) POOL_OF.invokeExact((Object) type);
      int size = (int) SIZE.invokeExact(pool);
      for (int i = 1; i < size; i++) {
        int tag = (byte) TAG.invokeExact(pool, pool, i);
        if (tag >= FIELD_TAG && tag <= INTERFACE_METHOD_TAG) {
          String[] names = (String[]) (Object) MEMBER.invokeExact(pool, i);
          (tag == FIELD_TAG ? fields : methods)
              .add(new Reference(names[0], names[1], names[2], tag == INTERFACE_METHOD_TAG));
        }
      }
    } catch (Throwable t) {
      throw Jvm.rethrow(t);
    }
  }

  /** Resolves the class at an index of the pool, or throws the JVM's error. */
  public Class<?> classAt(int index) {
    try {
      return (Class<?>) (Object) CLASS.invokeExact(pool, index);
    } catch (Throwable t) {
      throw Jvm.rethrow(t);
    }
  }

  /** Returns the field to which linking gave this number. */
  public Reference field(int number) {
    return fields.get(number);
  }

  /** Returns the method to which linking gave this number. */
  public Reference method(int number) {
    return methods.get(number);
  }
}
