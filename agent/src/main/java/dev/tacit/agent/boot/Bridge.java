package dev.tacit.agent.boot;

import dev.tacit.stm.spi.Address;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * All that stubs and twins call. Its copy is {@code java.lang.TacitBridge}, which every class
 * loader and module can see.
 *
 * <p>Each method of the copy is left out of stack traces, and inlined unless it says otherwise.
 * Addresses and element types are constants in a twin, so the tests on them cost nothing once
 * compiled, and an exception thrown here starts at the user's line. Operands come in the order in
 * which the replaced instruction had them on the stack.
 */
public final class Bridge {
  /** The internal name of the copy. */
  public static final String NAME = "java/lang/TacitBridge";

  /** Marks the address of a final field, which needs no transaction. */
  public static final long FINAL = Long.MIN_VALUE;

  private static final int POLL_MASK = 1023;
  private static final UnsafeMachine MACHINE = new UnsafeMachine();
  private static final Upcalls RUNTIME = Upcalls.installed();

  private static volatile boolean never;

  /** Whether any body has been linked. A stale false costs only a check of the stack. */
  private static boolean hasLinked;

  private Bridge() {}

  // The transaction loop

  public static Object acquire() {
    if (!hasLinked) {
      reserveStackForLinking(); // the first transaction initializes most of the runtime
    }
    return RUNTIME.acquire();
  }

  public static void begin(Object tx, String name, @Nullable Object monitor) {
    RUNTIME.begin(tx, name, monitor);
  }

  public static boolean commit(Object tx) {
    return RUNTIME.commit(tx);
  }

  public static void recover(Throwable thrown, Object tx) throws Throwable {
    RUNTIME.recover(tx, thrown);
  }

  // Fields

  public static long getBits(@Nullable Object base, long address, Object tx) {
    if (base == null) {
      throw nullOperand();
    }
    if (address < 0) {
      return MACHINE.loadFinalBits(base, Address.offset(address), Address.kind(address));
    }
    long bits = MACHINE.loadBits(base, Address.offset(address), Address.kind(address));
    return RUNTIME.isDirect(tx, address) ? bits : readBits(tx, base, address);
  }

  public static @Nullable Object getRef(@Nullable Object base, long address, Object tx) {
    if (base == null) {
      throw nullOperand();
    }
    return getRefAtOffset(base, address, Address.offset(address), tx);
  }

  public static long offsetOf(long address) {
    return Address.offset(address);
  }

  public static @Nullable Object getRefAtOffset(Object base, long address, long offset, Object tx) {
    if (address < 0) {
      return MACHINE.loadFinalRef(base, offset);
    }
    Object ref = MACHINE.loadRef(base, offset);
    return RUNTIME.isDirect(tx, address) ? ref : readRef(tx, base, address);
  }

  public static void putBits(@Nullable Object base, long bits, long address, Object tx) {
    if (base == null) {
      throw nullOperand();
    }
    if (address < 0) {
      MACHINE.storeBits(base, Address.offset(address), Address.kind(address), bits);
    } else {
      writeBits(tx, base, address, Address.narrow(bits, Address.kind(address)));
    }
  }

  public static void putRef(@Nullable Object base, @Nullable Object ref, long address, Object tx) {
    if (base == null) {
      throw nullOperand();
    }
    if (address < 0) {
      MACHINE.storeRef(base, Address.offset(address), ref);
    } else {
      writeRef(tx, base, address, ref);
    }
  }

  // Inlined at each access, these would crowd the user's own code out of the compiler's budget.

  @OutOfLine
  private static long readBits(Object tx, Object base, long address) {
    return RUNTIME.readBits(tx, base, address);
  }

  @OutOfLine
  private static @Nullable Object readRef(Object tx, Object base, long address) {
    return RUNTIME.readRef(tx, base, address);
  }

  @OutOfLine
  private static void writeBits(Object tx, Object base, long address, long bits) {
    RUNTIME.writeBits(tx, base, address, bits);
  }

  @OutOfLine
  private static void writeRef(Object tx, Object base, long address, @Nullable Object ref) {
    RUNTIME.writeRef(tx, base, address, ref);
  }

  /** Checks an operand that a twin goes on to use in an ordinary instruction. */
  public static void checkNotNull(@Nullable Object operand) {
    if (operand == null) {
      throw nullOperand();
    }
  }

  @OutOfLine
  private static NullPointerException nullOperand() {
    return new NullPointerException(RUNTIME.explainNull());
  }

  // Arrays. An element type is the letter of its descriptor, and B stands for boolean too.

  public static long getBitsAt(@Nullable Object array, int index, int type, Object tx) {
    if (array == null) {
      throw nullOperand();
    }
    int kind = kindOf(type);
    long offset = checkedOffset(kind, index, lengthOf(array, type));
    long address = Address.ofElement(offset, kind);
    long bits = MACHINE.loadBits(array, offset, kind);
    return RUNTIME.isDirect(tx, address) ? bits : readBits(tx, array, address);
  }

  public static @Nullable Object getRefAt(@Nullable Object array, int index, Object tx) {
    if (array == null) {
      throw nullOperand();
    }
    Object[] elements = (Object[]) array;
    long offset = checkedOffset(Address.REF, index, elements.length);
    long address = Address.ofElement(offset, Address.REF);
    Object ref = MACHINE.loadRef(elements, offset);
    return RUNTIME.isDirect(tx, address) ? ref : readRef(tx, array, address);
  }

  public static void putBitsAt(@Nullable Object array, int index, long bits, int type, Object tx) {
    if (array == null) {
      throw nullOperand();
    }
    int kind = kindOf(type);
    long offset = checkedOffset(kind, index, lengthOf(array, type));
    writeBits(tx, array, Address.ofElement(offset, kind), Address.narrow(bits, kind));
  }

  public static void putRefAt(@Nullable Object array, int index, @Nullable Object ref, Object tx) {
    if (array == null) {
      throw nullOperand();
    }
    long offset = checkedOffset(Address.REF, index, ((Object[]) array).length);
    Class<?> type = array.getClass();
    if (ref != null && type != Object[].class && !type.getComponentType().isInstance(ref)) {
      throw new ArrayStoreException(ref.getClass().getName());
    }
    writeRef(tx, array, Address.ofElement(offset, Address.REF), ref);
  }

  public static int length(@Nullable Object array) {
    if (array instanceof Object[] elements) {
      return elements.length;
    } else if (array instanceof int[] elements) {
      return elements.length;
    } else if (array instanceof byte[] elements) {
      return elements.length;
    } else if (array instanceof long[] elements) {
      return elements.length;
    } else if (array == null) {
      throw nullOperand();
    }
    return Array.getLength(array);
  }

  private static int kindOf(int type) {
    return switch (type) {
      case 'B' -> Address.BYTE;
      case 'C', 'S' -> Address.SHORT;
      case 'I', 'F' -> Address.INT;
      default -> Address.LONG;
    };
  }

  private static int lengthOf(Object array, int type) {
    return switch (type) {
      case 'B' -> array instanceof byte[] bytes ? bytes.length : ((boolean[]) array).length;
      case 'C' -> ((char[]) array).length;
      case 'S' -> ((short[]) array).length;
      case 'I' -> ((int[]) array).length;
      case 'F' -> ((float[]) array).length;
      case 'J' -> ((long[]) array).length;
      default -> ((double[]) array).length;
    };
  }

  private static long checkedOffset(int kind, int index, int length) {
    if (index < 0 || index >= length) {
      throw outOfBounds(index, length);
    }
    return MACHINE.elementOffset(kind, index);
  }

  @OutOfLine
  private static RuntimeException outOfBounds(int index, int length) {
    return new ArrayIndexOutOfBoundsException(
        "Index " + index + " out of bounds for length " + length);
  }

  /** Records coverage for JaCoCo, outside the transaction. */
  public static void probe(Object probes, int index, boolean hit) {
    ((boolean[]) probes)[index] = hit;
  }

  // Allocation

  public static Object allocate(Object type, Object tx) {
    return allocated(MACHINE.allocate((Class<?>) type), tx);
  }

  /** Allocates an object whose fields are all final, so that no barrier will ask about it. */
  public static Object allocateUntracked(Object type, Object tx) {
    return MACHINE.allocate((Class<?>) type);
  }

  public static Object allocated(Object object, Object tx) {
    RUNTIME.allocated(tx, object);
    return object;
  }

  public static Object allocatedArrays(Object array, int dimensions, Object tx) {
    if (dimensions > 1) {
      for (Object row : (Object[]) array) {
        allocatedArrays(row, dimensions - 1, tx);
      }
    }
    return allocated(array, tx);
  }

  /** Counts an array as made by the running block, if it is not counted so yet. */
  public static Object adopt(Object array, Object tx) {
    RUNTIME.adopt(tx, array);
    return array;
  }

  /** Keeps a constructor's stores ahead of the one that publishes its object. Free on x86. */
  public static void freeze() {
    VarHandle.storeStoreFence();
  }

  // Control flow

  public static Throwable caught(Throwable thrown, Object tx) {
    RUNTIME.caught(tx, thrown);
    return thrown;
  }

  /** Counts a backward jump, and returns the new count. */
  public static int poll(int count, boolean stateless, Object tx) {
    if ((count & POLL_MASK) == POLL_MASK) {
      RUNTIME.poll(tx, stateless);
    }
    return count + 1;
  }

  // Class initializers

  @OutOfLine
  public static void enterInitializer() {
    RUNTIME.enterInitializer();
  }

  @OutOfLine
  public static void leaveInitializer() {
    RUNTIME.leaveInitializer();
  }

  // For Mockito

  public static boolean inTransaction() {
    return RUNTIME.inTransaction();
  }

  public static @Nullable Object callTwin(
      Method method, @Nullable Object receiver, Object[] arguments) throws Throwable {
    return RUNTIME.callTwin(method, receiver, arguments);
  }

  // Linking

  /**
   * Overflows the stack now, rather than in a class initializer that linking happens to run, which
   * would break that class for good. Compiled code checks for room for the interpreter frames that
   * it may turn into; the branch never taken is a place where it may.
   */
  @FrameSlots(4096)
  public static void reserveStackForLinking() {
    if (never) {
      throw new AssertionError();
    }
  }

  /** The bootstrap method of every {@code invokedynamic} in a generated class. */
  public static CallSite link(MethodHandles.Lookup caller, String name, MethodType type) {
    return RUNTIME.link(caller.lookupClass(), name, type);
  }

  /** The bootstrap method by which a stub calls the twin of its body. */
  public static CallSite linkBody(
      MethodHandles.Lookup caller, String name, MethodType type, String descriptor) {
    CallSite site = RUNTIME.linkBody(caller.lookupClass(), name, descriptor);
    hasLinked = true;
    return site;
  }

  /** Returns the twin of a body, for a class file too old to hold an {@code invokedynamic}. */
  public static MethodHandle body(Class<?> owner, String name, String descriptor) {
    return RUNTIME.body(owner, name, descriptor);
  }
}
