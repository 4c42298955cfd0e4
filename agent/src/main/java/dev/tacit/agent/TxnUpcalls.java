package dev.tacit.agent;

import dev.tacit.agent.boot.Upcalls;
import dev.tacit.agent.boundary.Irrevocability;
import dev.tacit.agent.boundary.Values;
import dev.tacit.agent.boundary.WarnedLines;
import dev.tacit.agent.classes.ClassInitializer;
import dev.tacit.agent.codegen.GeneratedClass;
import dev.tacit.agent.codegen.Origins;
import dev.tacit.agent.debug.InPlace;
import dev.tacit.agent.libraries.Attendant;
import dev.tacit.agent.libraries.ViewCaches;
import dev.tacit.agent.linking.CallLinker;
import dev.tacit.agent.linking.InPlaceCalls;
import dev.tacit.agent.linking.ReflectiveCalls;
import dev.tacit.agent.linking.Relinker;
import dev.tacit.agent.linking.Targets;
import dev.tacit.agent.twins.Flavor;
import dev.tacit.stm.internal.logs.SavedRange;
import dev.tacit.stm.internal.setup.Installation;
import dev.tacit.stm.internal.snapshots.ReadOnlyBlock;
import dev.tacit.stm.internal.txn.Barriers;
import dev.tacit.stm.internal.txn.QuickBarriers;
import dev.tacit.stm.internal.txn.Txn;
import dev.tacit.stm.internal.waiting.WaitList;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** The runtime's side of the bridge. It is a template, and its copy is a hidden class. */
final class TxnUpcalls extends Upcalls {
  private static final WaitList WAITERS = Installation.domain().waiters;
  private static final @Nullable QuickBarriers QUICK = QuickBarriers.of(Installation.domain());

  static {
    new TxnUpcalls().install();
    WarnedLines.relinkWith(new Relinker());
    ReadOnlyBlock.recognize(new ViewCaches());
  }

  @Override
  protected Object acquire() {
    return Txn.acquire();
  }

  @Override
  protected boolean begin(Object tx, String name, @Nullable Object monitor) {
    return ((Txn) tx).begin(name, monitor, true);
  }

  @Override
  protected boolean beginSnapshot(Object tx, String name) {
    return ((Txn) tx).snapshot.begin(name);
  }

  @Override
  @SuppressWarnings("NullAway") // Only a reader of the past asks.
  protected boolean mayHaveChanged(Object tx, long address) {
    return ((Txn) tx).past.mayHave(address);
  }

  @Override
  @SuppressWarnings("NullAway") // Likewise.
  protected boolean mayHaveChanged(Object tx, int hash, long address) {
    return ((Txn) tx).past.mayHave(hash, address);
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
  protected int depth(Object tx) {
    return ((Txn) tx).depth();
  }

  @Override
  protected void stopped(Object tx, Throwable death, int outerDepth) {
    ((Txn) tx).stopped(death, outerDepth);
  }

  @Override
  protected boolean isExempt(Object tx, Object base) {
    return ((Txn) tx).fresh.exempt == base;
  }

  @Override
  protected boolean trySave(Object tx, Object base, long address, long bits, @Nullable Object ref) {
    return ((Txn) tx).undo.page.tryAdd(base, address, bits, ref);
  }

  @Override
  protected void beforeStore(Object tx, Object base, long address) {
    Barriers.beforeStore((Txn) tx, base, address);
  }

  @Override
  protected Object beforeLoop(Object tx, Object array, int from, int to) {
    return Barriers.beforeLoop((Txn) tx, array, from, to);
  }

  @Override
  protected void cut(Object range, int from, int to) {
    ((SavedRange) range).cut(from, to);
  }

  @Override
  protected boolean nobodyWaits() {
    return WAITERS.isEmpty();
  }

  @Override
  protected boolean isAsked(Object tx) {
    return ((Txn) tx).asked;
  }

  @Override
  protected void answer(Object tx) {
    ((Txn) tx).polls.answer();
  }

  @Override
  protected void beforeMonitor(Object tx, Object monitor, boolean inLibraryCode) {
    Attendant attendant = Attendant.of((Txn) tx);
    ((Txn) tx).absence.beforeMonitor();
    attendant.beforeTaking(monitor, inLibraryCode);
  }

  @Override
  protected void afterMonitor(Object tx) {
    ((Txn) tx).absence.stepIn();
    Attendant.of((Txn) tx).afterTaking();
  }

  @Override
  protected void beforeRelease(Object tx, boolean isThrowing) {
    Irrevocability.beforeRelease(isThrowing, (Txn) tx);
  }

  @Override
  protected boolean inLibrary(Object tx) {
    return ((Txn) tx).inLibrary;
  }

  @Override
  protected boolean isIrrevocable(Object tx) {
    return ((Txn) tx).effects() != null;
  }

  @Override
  protected int enterOwn(Object tx) {
    return Attendant.of((Txn) tx).enterOwn();
  }

  @Override
  protected int enterLibrary(Object tx) {
    return Attendant.of((Txn) tx).enterLibrary();
  }

  @Override
  protected void passed(Object tx, @Nullable Object argument) {
    Attendant.of((Txn) tx).passed(argument);
  }

  @Override
  protected void leave(Object tx, int crossing) {
    Attendant.of((Txn) tx).leave(crossing);
  }

  @Override
  protected void atWarnedLine(Object tx, int line) {
    WarnedLines.enter(line, (Txn) tx);
  }

  @Override
  protected boolean isInUse(Object tx, Object base) {
    return ((Txn) tx).fresh.isInUse(base);
  }

  @Override
  protected long @Nullable [] versions() {
    return QUICK == null ? null : QUICK.table().words();
  }

  @Override
  protected @Nullable Object @Nullable [] owners() {
    return QUICK == null ? null : QUICK.table().owners();
  }

  @Override
  protected int key(int hash, long address, long offset) {
    return QUICK == null ? 0 : QUICK.table().keyOfHash(hash, address, offset);
  }

  @Override
  protected boolean isCalm(Object tx) {
    return QUICK != null && QUICK.isCalm((Txn) tx);
  }

  @Override
  protected boolean tryLog(Object tx, int hash, long address, long offset) {
    return QUICK != null && QUICK.tryLog((Txn) tx, hash, address, offset);
  }

  @Override
  protected boolean tryLog(Object tx, int hash, long seen, long again, long address, long offset) {
    return QUICK != null && QUICK.tryLog((Txn) tx, hash, seen, again, address, offset);
  }

  @Override
  protected boolean tryHoldBack(
      Object tx, int hash, Object base, long address, long bits, @Nullable Object ref) {
    return QUICK != null && QUICK.tryHoldBack((Txn) tx, hash, base, address, bits, ref);
  }

  @Override
  protected long readBits(Object tx, Object base, long address) {
    return Barriers.readBits((Txn) tx, base, address);
  }

  @Override
  protected @Nullable Object readRef(Object tx, Object base, long address) {
    return Barriers.readRef((Txn) tx, base, address);
  }

  @Override
  protected void write(Object tx, Object base, long address, long bits, @Nullable Object ref) {
    Barriers.write((Txn) tx, base, address, bits, ref);
  }

  @Override
  protected void allocated(Object tx, Object object) {
    Barriers.allocated((Txn) tx, object);
  }

  @Override
  protected void adopt(Object tx, Object array) {
    Values.adopt(array, (Txn) tx);
  }

  @Override
  protected void caught(Object tx, Throwable thrown) {
    ((Txn) tx).caught(thrown);
    WarnedLines.enter(0, (Txn) tx);
  }

  @Override
  protected void poll(Object tx, boolean stateless) {
    ((Txn) tx).polls.poll(stateless);
  }

  @Override
  protected void enterInitializer() {
    ClassInitializer.enter();
  }

  @Override
  protected void leaveInitializer() {
    ClassInitializer.leave();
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
  protected CallSite linkBody(Class<?> owner, String name, String descriptor, boolean direct) {
    return CallLinker.linkBody(owner, name, descriptor, Flavor.ofBody(owner, name, direct));
  }

  @Override
  protected MethodHandle body(Class<?> owner, String name, String descriptor, boolean direct) {
    return Targets.ofBody(owner, name, descriptor, Flavor.ofBody(owner, name, direct));
  }

  @Override
  protected @Nullable Object transactionOf(String method) {
    return InPlace.transactionOf(method);
  }

  @Override
  protected CallSite linkInPlace(Class<?> owner, MethodType type, Object[] operation) {
    return InPlaceCalls.from(owner, type, operation);
  }
}
