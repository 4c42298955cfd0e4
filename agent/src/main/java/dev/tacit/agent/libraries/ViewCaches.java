package dev.tacit.agent.libraries;

import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.classes.ClassFile;
import dev.tacit.agent.classes.Fields;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Outside;
import dev.tacit.stm.internal.txn.Snapshot;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.Set;

/**
 * Knows the fields that a read may fill. The JDK's collections and those of libraries make a view,
 * such as {@code values()}, when it is first asked for, and keep it in a transient field. To change
 * a collection always takes some other write as well.
 */
public final class ViewCaches implements Snapshot.Caches {
  private static final class Found extends ClassValue<Set<Long>> {
    static final Found IN = new Found();

    @Override
    protected Set<Long> computeValue(Class<?> type) {
      return type == Object.class || type.isArray()
          ? Set.of()
          : Outside.suspended(() -> find(type));
    }
  }

  @Override
  public boolean isCache(Object base, long address) {
    Outside.reserveStack();
    return Found.IN.get(base.getClass()).contains(address);
  }

  private static Set<Long> find(Class<?> type) {
    Set<Long> caches = new HashSet<>(Found.IN.get(type.getSuperclass()));
    try {
      if (Side.of(type) != Side.OWN) {
        for (Member field : ClassFile.of(type).instanceFields()) {
          if (field.is(Modifier.TRANSIENT)) {
            caches.add(Fields.addressOf(field));
          }
        }
      }
    } catch (Unsupported noBytecode) {
      // Then it has no twins either.
    }
    return caches;
  }
}
