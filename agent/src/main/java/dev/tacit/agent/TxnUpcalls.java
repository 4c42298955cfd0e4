package dev.tacit.agent;

import dev.tacit.agent.boot.Upcalls;
import dev.tacit.agent.boundary.Values;
import dev.tacit.agent.codegen.GeneratedClass;
import dev.tacit.agent.codegen.Origins;
import dev.tacit.agent.jvm.Outside;
import dev.tacit.agent.linking.CallLinker;
import dev.tacit.agent.linking.ReflectiveCalls;
import dev.tacit.agent.linking.Targets;
import dev.tacit.stm.internal.txn.Txn;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** The runtime's side of the bridge. It is a template, and its copy is a hidden class. */
final class TxnUpcalls extends Upcalls {
  static {
    new TxnUpcalls().install();
  }

  @Override
  protected Object acquire() {
    return Txn.acquire();
  }

  @Override
  protected void begin(Object tx, String name, @Nullable Object monitor) {
    ((Txn) tx).begin(name, monitor);
  }

  @Override
  protected boolean commit(Object tx) {
    return ((Txn) tx).commit();
  }

  @Override
  protected void recover(Object tx, Throwable thrown) throws Throwable {
    ((Txn) tx).recover(thrown);
  }

  @Override
  protected boolean isDirect(Object tx, long address) {
    return ((Txn) tx).isDirect(address);
  }

  @Override
  protected long readBits(Object tx, Object base, long address) {
    return ((Txn) tx).readBits(base, address);
  }

  @Override
  protected @Nullable Object readRef(Object tx, Object base, long address) {
    return ((Txn) tx).readRef(base, address);
  }

  @Override
  protected void writeBits(Object tx, Object base, long address, long bits) {
    ((Txn) tx).writeBits(base, address, bits);
  }

  @Override
  protected void writeRef(Object tx, Object base, long address, @Nullable Object ref) {
    ((Txn) tx).writeRef(base, address, ref);
  }

  @Override
  protected void allocated(Object tx, Object object) {
    ((Txn) tx).allocated(object);
  }

  @Override
  protected void adopt(Object tx, Object array) {
    Values.adopt(array, (Txn) tx);
  }

  @Override
  protected void caught(Object tx, Throwable thrown) {
    ((Txn) tx).caught(thrown);
  }

  @Override
  protected void poll(Object tx, boolean stateless) {
    ((Txn) tx).poll(stateless);
  }

  @Override
  protected void enterInitializer() {
    Outside.enterInitializer();
  }

  @Override
  protected void leaveInitializer() {
    Outside.leaveInitializer();
  }

  @Override
  protected boolean inTransaction() {
    return Txn.running() != null;
  }

  @Override
  protected @Nullable Object callTwin(Method method, @Nullable Object receiver, Object[] arguments)
      throws Throwable {
    return ReflectiveCalls.callTwin(method, receiver, arguments);
  }

  @Override
  protected @Nullable String explainNull() {
    return Origins.explainNull();
  }

  @Override
  protected CallSite link(Class<?> generated, String name, MethodType type) {
    return GeneratedClass.link(generated, name, type);
  }

  @Override
  protected CallSite linkBody(Class<?> owner, String name, String descriptor) {
    return CallLinker.linkBody(owner, name, descriptor);
  }

  @Override
  protected MethodHandle body(Class<?> owner, String name, String descriptor) {
    return Targets.ofBody(owner, name, descriptor);
  }
}
