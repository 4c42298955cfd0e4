package dev.tacit.agent.twins;

import dev.tacit.agent.classes.Fields;
import dev.tacit.agent.codegen.GeneratedClass;
import dev.tacit.agent.jvm.Scope;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandles;
import org.objectweb.asm.Handle;

/**
 * Makes the links of one twin. A link lives as long as the twin, so it is made here, where it
 * cannot hold on to a visitor.
 */
record LazyLinks(Linker linker, Scope scope) {
  GeneratedClass.Link call(Handle call) {
    return type -> linker.call(scope, call, type);
  }

  GeneratedClass.Link body(String name, String descriptor, boolean direct) {
    return type -> linker.body(scope.owner, name, descriptor, direct);
  }

  GeneratedClass.Link dynamicCall(
      String name, String descriptor, Handle bootstrap, Object[] arguments) {
    return type -> linker.dynamicCall(scope, name, descriptor, bootstrap, arguments);
  }

  GeneratedClass.Link constant(Object constant) {
    return type -> linker.constant(scope, constant, type);
  }

  GeneratedClass.Link allocation(String className) {
    return type -> linker.allocation(scope, scope.load(className), type);
  }

  GeneratedClass.Link staticBase(int opcode, String owner, String name, String descriptor) {
    return type -> linker.staticBase(scope, scope.field(opcode, owner, name, descriptor), type);
  }

  GeneratedClass.Link address(int opcode, String owner, String name, String descriptor) {
    return type -> {
      long address = Fields.addressOf(scope.field(opcode, owner, name, descriptor));
      return new ConstantCallSite(MethodHandles.constant(long.class, address));
    };
  }
}
