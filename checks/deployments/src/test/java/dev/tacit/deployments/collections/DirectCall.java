package dev.tacit.deployments.collections;

import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.V17;
import static org.objectweb.asm.commons.Method.getMethod;

import dev.tacit.stm.NonTransactional;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;

/**
 * Calls a method by an ordinary instruction, since reflection in a transaction would be refused.
 */
abstract class DirectCall {
  private static final Type SELF = Type.getType(DirectCall.class);
  private static final Map<Method, DirectCall> CALLS = new HashMap<>();

  abstract Object on(Object receiver, Object[] arguments) throws Throwable;

  @NonTransactional
  static DirectCall of(Method method) throws ReflectiveOperationException {
    DirectCall call = CALLS.get(method);
    if (call == null) {
      byte[] classFile = generate(SELF.getInternalName() + CALLS.size(), method);
      call =
          (DirectCall) MethodHandles.lookup().defineClass(classFile).getConstructor().newInstance();
      CALLS.put(method, call);
    }
    return call;
  }

  private static byte[] generate(String name, Method target) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    writer.visit(V17, ACC_PUBLIC, name, null, SELF.getInternalName(), null);

    var constructor = getMethod("void <init>()");
    GeneratorAdapter code = new GeneratorAdapter(ACC_PUBLIC, constructor, null, null, writer);
    code.loadThis();
    code.invokeConstructor(SELF, constructor);
    code.returnValue();
    code.endMethod();

    code = new GeneratorAdapter(0, getMethod("Object on(Object, Object[])"), null, null, writer);
    Type owner = Type.getType(target.getDeclaringClass());
    code.loadArg(0);
    code.checkCast(owner);
    Type[] parameters = Type.getArgumentTypes(target);
    for (int i = 0; i < parameters.length; i++) {
      code.loadArg(1);
      code.push(i);
      code.arrayLoad(Type.getType(Object.class));
      code.unbox(parameters[i]);
    }
    if (target.getDeclaringClass().isInterface()) {
      code.invokeInterface(owner, getMethod(target));
    } else {
      code.invokeVirtual(owner, getMethod(target));
    }
    code.valueOf(Type.getReturnType(target)); // null for void
    code.returnValue();
    code.endMethod();
    return writer.toByteArray();
  }
}
