package dev.tacit.agent.twins;

import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Scope;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodType;
import org.objectweb.asm.Handle;

/**
 * Binds the instructions of a twin that name other code. Each method is called when its instruction
 * first runs, with the transaction suspended, and returns a site of the given type.
 */
public interface Linker {
  /** Returns the flavor of the twins that it links, and links them to. */
  Flavor flavor();

  /** Returns the linker of the twins that serve any attempt. */
  Linker logged();

  /** Links a call, given as the method handle constant that would make the same call. */
  CallSite call(Scope scope, Handle call, MethodType type);

  /** Links the call from the stub of an {@code @Atomic} method to the twin of its body. */
  CallSite body(Class<?> owner, String name, String descriptor, boolean direct);

  /** Links an {@code invokedynamic}. Unless it is harmless, it takes the transaction too. */
  CallSite dynamicCall(
      Scope scope, String name, String descriptor, Handle bootstrap, Object[] arguments);

  /** Links the load of a method handle or a dynamic constant. */
  CallSite constant(Scope scope, Object constant, MethodType type);

  /** Links the load of the class that declares a static field, which initializes it. */
  CallSite staticBase(Scope scope, Member field, MethodType type);

  /** Links a {@code new}. */
  CallSite allocation(Scope scope, Class<?> created, MethodType type);
}
