package dev.tacit.agent.libraries;

import dev.tacit.agent.classes.Layout;
import dev.tacit.stm.internal.logs.Effects;
import dev.tacit.stm.internal.txn.Txn;
import dev.tacit.stm.spi.Address;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The objects that libraries have written in calls that stay, in one irrevocable attempt. A
 * rollback leaves them as they are, except for those that are the program's. Nothing is sorted out
 * before a rollback, so a commit pays only for the notes.
 */
final class Kept {
  private final Txn tx;
  private final Set<Object> written = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<Object> arguments = Collections.newSetFromMap(new IdentityHashMap<>());
  private @Nullable ProgramData programData;

  Kept(Txn tx) {
    this.tx = tx;
  }

  void addWritten(Object object) {
    written.add(object);
  }

  void addArgument(Object argument) {
    arguments.add(argument);
  }

  /** Tells whether this is a library's object that was passed to a call which stays. */
  boolean hasHandle(Object argument) {
    return arguments.contains(argument) && Side.of(argument.getClass()) == Side.LIBRARY;
  }

  /** Drops from the undo log what is to stay. */
  void spare(int from) {
    int before = tx.undo.size();
    tx.undo.removeIf(from, this::stays);
    programData = null;
    Effects effects = tx.effects();
    if (effects != null && tx.undo.size() < before) {
      effects.noteUnknownWrites(); // The log no longer says whom they concern.
    }
  }

  private boolean stays(Object base, long address) {
    if (!written.contains(base)) {
      return false;
    }
    Class<?> type = base instanceof Class<?> ofStatics ? ofStatics : base.getClass();
    if (isOfLibrary(type)) {
      return base instanceof Class ? Side.of(type) == Side.LIBRARY : !isOwnField(type, address);
    }
    if (Side.of(type) == Side.OWN || type.getName().startsWith("dev.tacit.stm.")) {
      return false;
    }
    if (programData == null) {
      programData = new ProgramData(tx, arguments);
    }
    return !programData.leadsTo(base);
  }

  /** Tells whether the class is a library's, or extends one. */
  static boolean isOfLibrary(@Nullable Class<?> type) {
    return type != null && (Side.of(type) == Side.LIBRARY || isOfLibrary(type.getSuperclass()));
  }

  private static boolean isOwnField(@Nullable Class<?> type, long address) {
    return type != null
        && Side.of(type) == Side.OWN
        && (Layout.of(type).fields().contains(Address.offset(address))
            || isOwnField(type.getSuperclass(), address));
  }
}
