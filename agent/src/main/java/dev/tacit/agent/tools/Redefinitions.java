package dev.tacit.agent.tools;

import dev.tacit.agent.jvm.Jvm;
import dev.tacit.stm.spi.Address;
import org.jspecify.annotations.Nullable;

/**
 * What other agents and debuggers have done to one class.
 *
 * <p>Once a class has been transformed, JDK 17 starts every retransformation from its first class
 * file, even after a redefinition. So the newest one is kept here. A transformer is not told
 * whether a redefinition succeeds; the class's own count of them tells.
 */
public final class Redefinitions {
  private static final long COUNT = Jvm.MACHINE.fieldOffset(Class.class, "classRedefinedCount");

  private static final ClassValue<Redefinitions> BY_CLASS =
      new ClassValue<>() {
        @Override
        protected Redefinitions computeValue(Class<?> type) {
          return new Redefinitions();
        }
      };

  private byte @Nullable [] installed;
  private byte @Nullable [] proposed;
  private long countBeforeProposal;

  private Redefinitions() {}

  /** Hears that somebody else is redefining a class. */
  public static void note(Class<?> type, byte[] classFile) {
    BY_CLASS.get(type).propose(type, classFile);
    LastInLine.mayBeOvertaken();
  }

  /** Tells whether somebody else has redefined the class, or tried to. */
  public static boolean anyOf(Class<?> type) {
    return BY_CLASS.get(type).wasProposed();
  }

  /** Returns the class file of the last redefinition that succeeded, or else the one offered. */
  public static byte[] newest(Class<?> type, byte[] offered) {
    byte[] newest = BY_CLASS.get(type).settle(type);
    return newest == null ? offered : newest;
  }

  private synchronized boolean wasProposed() {
    return proposed != null;
  }

  private synchronized void propose(Class<?> type, byte[] classFile) {
    settle(type);
    proposed = classFile;
    countBeforeProposal = countOf(type);
  }

  private synchronized byte @Nullable [] settle(Class<?> type) {
    if (proposed != null && countOf(type) != countBeforeProposal) {
      installed = proposed;
    }
    return installed;
  }

  private static long countOf(Class<?> type) {
    return Jvm.MACHINE.loadBits(type, COUNT, Address.INT);
  }
}
