package dev.tacit.agent.linking;

import static org.objectweb.asm.Opcodes.*;
import static org.objectweb.asm.Opcodes.H_GETFIELD;
import static org.objectweb.asm.Opcodes.H_GETSTATIC;
import static org.objectweb.asm.Opcodes.H_INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_NEWINVOKESPECIAL;
import static org.objectweb.asm.Opcodes.H_PUTFIELD;
import static org.objectweb.asm.Opcodes.H_PUTSTATIC;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Scope;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;

/**
 * Resolves the method handles, dynamic constants and call sites of the original code. A twin cannot
 * leave that to the JVM, since they need the original class's access rights.
 */
final class Constants {
  private Constants() {}

  /** Runs the bootstrap method of a call site, and returns a handle of erased type to call it. */
  static MethodHandle link(
      Scope scope, String name, String descriptor, Handle bootstrap, Object[] arguments) {
    MethodType type = methodType(scope, descriptor);
    Object result = Objects.requireNonNull(bootstrap(scope, name, type, bootstrap, arguments));
    CallSite site = (CallSite) result;
    if (!site.type().equals(type)) {
      throw new BootstrapMethodError(site + " should be of type " + type);
    }
    return Jvm.erased(site instanceof ConstantCallSite ? site.getTarget() : site.dynamicInvoker());
  }

  static @Nullable Object resolve(Scope scope, Object constant) {
    if (constant instanceof Type type) {
      return type.getSort() == Type.METHOD
          ? methodType(scope, type.getDescriptor())
          : scope.load(type.getInternalName());
    } else if (constant instanceof Handle handle) {
      return handle(scope, handle);
    } else if (constant instanceof ConstantDynamic dynamic) {
      Object[] arguments = new Object[dynamic.getBootstrapMethodArgumentCount()];
      for (int i = 0; i < arguments.length; i++) {
        arguments[i] = dynamic.getBootstrapMethodArgument(i);
      }
      Class<?> type = classOf(scope, dynamic.getDescriptor());
      return bootstrap(scope, dynamic.getName(), type, dynamic.getBootstrapMethod(), arguments);
    }
    return constant instanceof String text ? text.intern() : constant;
  }

  static MethodHandle handle(Scope scope, Handle handle) {
    Lookup lookup = Jvm.lookupIn(scope.owner);
    Class<?> owner = scope.load(handle.getOwner());
    String name = handle.getName();
    String type = handle.getDesc();
    try {
      return switch (handle.getTag()) {
        case H_GETFIELD -> lookup.findGetter(owner, name, classOf(scope, type));
        case H_GETSTATIC -> lookup.findStaticGetter(owner, name, classOf(scope, type));
        case H_PUTFIELD -> lookup.findSetter(owner, name, classOf(scope, type));
        case H_PUTSTATIC -> lookup.findStaticSetter(owner, name, classOf(scope, type));
        case H_INVOKESTATIC -> lookup.findStatic(owner, name, methodType(scope, type));
        case H_INVOKESPECIAL ->
            lookup.findSpecial(owner, name, methodType(scope, type), scope.owner);
        case H_NEWINVOKESPECIAL -> lookup.findConstructor(owner, methodType(scope, type));
        default -> lookup.findVirtual(owner, name, methodType(scope, type));
      };
    } catch (NoSuchMethodException e) {
      throw (Error) new NoSuchMethodError(e.getMessage()).initCause(e);
    } catch (NoSuchFieldException e) {
      throw (Error) new NoSuchFieldError(e.getMessage()).initCause(e);
    } catch (IllegalAccessException e) {
      throw (Error) new IllegalAccessError(e.getMessage()).initCause(e);
    }
  }

  private static @Nullable Object bootstrap(
      Scope scope, String name, Object type, Handle bootstrap, Object[] constants) {
    Lookup lookup = Jvm.lookupIn(scope.owner);
    List<@Nullable Object> arguments = new ArrayList<>();
    for (Object constant : constants) {
      arguments.add(resolve(scope, constant));
    }
    try {
      if (bootstrap.getOwner().equals(Bytecode.METAFACTORY)) { // the common case, without handles
        Object[] all = arguments.toArray();
        return bootstrap.getName().equals("altMetafactory")
            ? LambdaMetafactory.altMetafactory(lookup, name, (MethodType) type, all)
            : LambdaMetafactory.metafactory(
                lookup,
                name,
                (MethodType) type,
                (MethodType) all[0],
                (MethodHandle) all[1],
                (MethodType) all[2]);
      }
      arguments.addAll(0, List.of(lookup, name, type));
      return handle(scope, bootstrap).invokeWithArguments(arguments);
    } catch (Error e) {
      throw e;
    } catch (Throwable t) {
      throw new BootstrapMethodError("bootstrap method initialization exception", t);
    }
  }

  private static Class<?> classOf(Scope scope, String descriptor) {
    return methodType(scope, "()" + descriptor).returnType();
  }

  static MethodType methodType(Scope scope, String descriptor) {
    try {
      return MethodType.fromMethodDescriptorString(descriptor, scope.owner.getClassLoader());
    } catch (TypeNotPresentException e) {
      throw (Error)
          new NoClassDefFoundError(e.typeName().replace('.', '/')).initCause(e.getCause());
    }
  }
}
