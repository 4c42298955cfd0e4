package dev.tacit.agent.jvm;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Names;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import org.objectweb.asm.Type;

/** A field or method, as the JVM resolved it. {@code owner} is the class that declares it. */
public record Member(Class<?> owner, String name, String descriptor, int flags) {
  private static final int CALLER_SENSITIVE = 0x100000;

  public static Member of(Executable executable) {
    Class<?> owner = executable.getDeclaringClass();
    int modifiers = executable.getModifiers();
    return executable instanceof Method method
        ? new Member(owner, method.getName(), Type.getMethodDescriptor(method), modifiers)
        : new Member(
            owner, "<init>", Type.getConstructorDescriptor((Constructor<?>) executable), modifiers);
  }

  public boolean is(int modifiers) {
    return (flags & modifiers) != 0;
  }

  public boolean isStatic() {
    return is(Modifier.STATIC);
  }

  boolean isPackagePrivate() {
    return !is(Modifier.PUBLIC | Modifier.PROTECTED | Modifier.PRIVATE);
  }

  public boolean isCallerSensitive() {
    return is(CALLER_SENSITIVE);
  }

  /** Returns the erased types of a method's receiver, if it has one, and its parameters' types. */
  public Type[] operands() {
    return Bytecode.operands(descriptor, !isStatic());
  }

  public Type result() {
    return Type.getReturnType(descriptor);
  }

  /** Returns a method's name for a message. */
  public String display() {
    return Names.method(Names.internal(owner), name, descriptor);
  }
}
