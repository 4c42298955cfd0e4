package dev.tacit.agent.jvm;

import static java.lang.invoke.MethodType.methodType;
import static org.objectweb.asm.Opcodes.H_GETFIELD;
import static org.objectweb.asm.Opcodes.H_GETSTATIC;
import static org.objectweb.asm.Opcodes.H_INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_PUTSTATIC;

import dev.tacit.agent.boot.Machine;
import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.stm.spi.Address;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's internals, apart from {@code Unsafe}. All are looked up at start-up, so a JDK that
 * lacks one gives one clear error.
 *
 * <p>Members are resolved by the JVM itself, through {@code MemberName}. That gives its exact rules
 * and errors, and unlike reflection it loads no class that a descriptor names.
 */
public final class Jvm {
  public static final Machine MACHINE = Environment.get().machine();

  private static final int IS_METHOD = 0x10000;
  private static final int IS_CONSTRUCTOR = 0x20000;
  private static final int IS_FIELD = 0x40000;
  private static final int KIND_SHIFT = 24;

  private static final Class<?> MEMBER_NAME = jdkClass("java.lang.invoke.MemberName");
  private static final Class<?> NATIVES = jdkClass("java.lang.invoke.MethodHandleNatives");
  private static final Class<?> DIRECT_HANDLE = jdkClass("java.lang.invoke.DirectMethodHandle");

  private static final long OWNER = MACHINE.fieldOffset(MEMBER_NAME, "clazz");
  private static final long NAME = MACHINE.fieldOffset(MEMBER_NAME, "name");
  private static final long TYPE = MACHINE.fieldOffset(MEMBER_NAME, "type");
  private static final long FLAGS = MACHINE.fieldOffset(MEMBER_NAME, "flags");
  private static final long RESOLVED = MACHINE.fieldOffset(MEMBER_NAME, "method");
  private static final long HANDLE_TYPE = MACHINE.fieldOffset(MethodHandle.class, "type");
  private static final long CLASS_DATA = MACHINE.fieldOffset(Class.class, "classData");
  private static final Lookup TRUSTED = trustedLookup();

  private static final MethodHandle RESOLVE =
      function(NATIVES, "resolve", MEMBER_NAME, MEMBER_NAME, Class.class, int.class, boolean.class);
  private static final MethodHandle FIELD_OFFSET =
      function(NATIVES, "objectFieldOffset", long.class, MEMBER_NAME);
  private static final MethodHandle STATIC_OFFSET =
      function(NATIVES, "staticFieldOffset", long.class, MEMBER_NAME);
  private static final MethodHandle MAKE_HANDLE =
      function(
          DIRECT_HANDLE, "make", DIRECT_HANDLE, byte.class, Class.class, MEMBER_NAME, Class.class);
  private static final MethodHandle VIEW_AS =
      method(MethodHandle.class, "viewAsType", MethodHandle.class, MethodType.class, boolean.class);
  private static final MethodHandle FIND_LOADED =
      method(ClassLoader.class, "findLoadedClass", Class.class, String.class);

  private Jvm() {}

  /** Checks that the internals are there and work as expected. */
  public static void probe() {
    Member length = resolve(H_INVOKESPECIAL, String.class, "length", "()I", null);
    if (length.owner() != String.class || length.isStatic()) {
      throw new LinkageError("MemberName has changed");
    }
    MACHINE.initialize(LoadedPool.class);
    MACHINE.initialize(LoadedCode.class);
  }

  /** Returns the JVM's own options. The management API would take 20 ms to start. */
  public static String[] arguments() {
    try {
      Object arguments =
          (Object)
              function(jdkClass("jdk.internal.misc.VM"), "getRuntimeArguments", String[].class)
                  .invokeExact();
      return arguments == null ? new String[0] : (String[]) arguments;
    } catch (Throwable t) {
      throw rethrow(t);
    }
  }

  /** Returns what {@code MethodHandles.lookup()} would return in the class. */
  public static Lookup lookupIn(Class<?> type) {
    return TRUSTED.in(type);
  }

  /** Returns a lookup that may reach anything. */
  public static Lookup trusted() {
    return TRUSTED;
  }

  /**
   * Resolves a member as an instruction of the given method handle kind would, or throws the JVM's
   * error. Access to a method is checked if there is a caller; access to a field is not.
   */
  public static Member resolve(
      int kind, Class<?> type, String name, String descriptor, @Nullable Class<?> caller) {
    Object member = memberName(kind, type, name, descriptor, caller);
    Class<?> owner = (Class<?>) Objects.requireNonNull(MACHINE.loadRef(member, OWNER));
    return new Member(owner, name, descriptor, flagsOf(member));
  }

  public static long offsetOf(Member field) {
    int kind = field.isStatic() ? H_GETSTATIC : H_GETFIELD;
    Object member = memberName(kind, field.owner(), field.name(), field.descriptor(), null);
    try {
      return (long) (field.isStatic() ? STATIC_OFFSET : FIELD_OFFSET).invokeExact(member);
    } catch (Throwable t) {
      throw rethrow(t);
    }
  }

  /**
   * Returns a handle of erased type that calls exactly this method, with no dispatch and no casts.
   * For a constructor it runs on an object that has been allocated already.
   */
  public static MethodHandle handleOf(Member method) {
    byte kind = (byte) (method.isStatic() ? H_INVOKESTATIC : H_INVOKESPECIAL);
    Object member = memberName(kind, method.owner(), method.name(), method.descriptor(), null);
    int flags = (flagsOf(member) & ~IS_CONSTRUCTOR) | IS_METHOD;
    MACHINE.storeBits(member, FLAGS, Address.INT, flags);
    MACHINE.storeRef(member, TYPE, Bytecode.erasedType(method.descriptor()));
    try {
      Object owner = method.owner();
      Object handle = (Object) MAKE_HANDLE.invokeExact(kind, owner, member, (Object) Object.class);
      return eraseInPlace((MethodHandle) handle);
    } catch (Throwable t) {
      throw rethrow(t);
    }
  }

  /** Returns the handle under an erased type. The caller vouches for the arguments' classes. */
  public static MethodHandle erased(MethodHandle handle) {
    Object type = Bytecode.erasedType(handle.type().toMethodDescriptorString());
    try {
      return (MethodHandle) (Object) VIEW_AS.invokeExact((Object) handle, type, false);
    } catch (Throwable t) {
      throw rethrow(t);
    }
  }

  /** Returns the class that the JVM already knows under this name in this loader, or null. */
  static @Nullable Class<?> findLoaded(ClassLoader loader, String name) {
    try {
      return (Class<?>) (Object) FIND_LOADED.invokeExact((Object) loader, (Object) name);
    } catch (Throwable t) {
      throw rethrow(t);
    }
  }

  public static @Nullable Object classData(Class<?> hiddenClass) {
    return MACHINE.loadRef(hiddenClass, CLASS_DATA);
  }

  /** Returns the object in which the JVM keeps a method's address. It links the method's class. */
  static Object resolvedMethod(Member method) {
    int kind = method.isStatic() ? H_INVOKESTATIC : H_INVOKESPECIAL;
    Object member = memberName(kind, method.owner(), method.name(), method.descriptor(), null);
    return Objects.requireNonNull(MACHINE.loadRef(member, RESOLVED));
  }

  /** Throws anything, checked or not. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // the point of the method
  public static <T extends Throwable> Error rethrow(Throwable thrown) throws T {
    throw (T) thrown;
  }

  private static Object memberName(
      int kind, Class<?> type, String name, String descriptor, @Nullable Class<?> caller) {
    int sort = kind <= H_PUTSTATIC ? IS_FIELD : name.equals("<init>") ? IS_CONSTRUCTOR : IS_METHOD;
    Object member = MACHINE.allocate(MEMBER_NAME);
    MACHINE.storeRef(member, OWNER, type);
    MACHINE.storeRef(member, NAME, name);
    MACHINE.storeRef(member, TYPE, descriptor);
    MACHINE.storeBits(member, FLAGS, Address.INT, sort | kind << KIND_SHIFT);
    try {
      return (Object) RESOLVE.invokeExact(member, (Object) caller, 0, false);
    } catch (Throwable t) {
      throw rethrow(t);
    }
  }

  static int flagsOf(Object memberName) {
    return (int) MACHINE.loadBits(memberName, FLAGS, Address.INT);
  }

  /** Changes the type of a handle that nobody else has seen. */
  private static MethodHandle eraseInPlace(MethodHandle handle) {
    MACHINE.storeRef(handle, HANDLE_TYPE, handle.type().erase());
    return handle;
  }

  private static Lookup trustedLookup() {
    Class<?> lookupClass = MethodHandles.lookup().getClass(); // initializes it
    long offset = MACHINE.fieldOffset(lookupClass, "IMPL_LOOKUP");
    return (Lookup) Objects.requireNonNull(MACHINE.loadRef(lookupClass, offset));
  }

  public static Class<?> jdkClass(String name) {
    try {
      return Class.forName(name, false, null);
    } catch (ClassNotFoundException e) {
      throw new NoClassDefFoundError(name);
    }
  }

  /** Finds a static method, with its reference types erased. */
  public static MethodHandle function(
      Class<?> owner, String name, Class<?> result, Class<?>... types) {
    try {
      return eraseInPlace(TRUSTED.findStatic(owner, name, methodType(result, types)));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }

  /** Finds an instance method, with its reference types erased. */
  public static MethodHandle method(
      Class<?> owner, String name, Class<?> result, Class<?>... types) {
    try {
      return eraseInPlace(TRUSTED.findVirtual(owner, name, methodType(result, types)));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }
}
