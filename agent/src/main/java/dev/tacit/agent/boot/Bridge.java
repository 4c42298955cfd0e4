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

  private static final int POLL_TURNS = 1024;
  private static final UnsafeMachine MACHINE = new UnsafeMachine();
  private static final Upcalls RUNTIME = Upcalls.installed();

  // The engine's VersionTable, if it has one.
  private static final long @Nullable [] VERSIONS = RUNTIME.versions();
  private static final @Nullable Object @Nullable [] OWNERS = RUNTIME.owners();

  private static volatile boolean never;

  /** Whether any body has been linked. A stale false costs only a check of the stack. */
  private static boolean hasLinked;

  private Bridge() {}

  // The transaction loop. A copy of it in each stub would be compiled again at every rare event.

  public static Object acquire() {
    if (!hasLinked) {
      reserveStackForLinking(); // the first transaction initializes most of the runtime
    }
    return RUNTIME.acquire();
  }

  public static int depth(Object tx) {
    return RUNTIME.depth(tx);
  }

  @OutOfLine
  public static boolean begin(Object tx, String name, @Nullable Object monitor) {
    return RUNTIME.begin(tx, name, monitor);
  }

  @OutOfLine
  public static boolean beginSnapshot(Object tx, String name) {
    return RUNTIME.beginSnapshot(tx, name);
  }

  @OutOfLine
  public static boolean commit(Object tx) {
    return RUNTIME.commit(tx);
  }

  @OutOfLine
  public static void recover(Throwable thrown, Object tx) throws Throwable {
    RUNTIME.recover(tx, thrown);
  }

  @OutOfLine
  public static void stopped(Throwable death, Object tx, int outerDepth) {
    RUNTIME.stopped(tx, death, outerDepth);
  }

  /**
   * Returns what a constructor passes to a store's barrier as its transaction: none, for its
   * object.
   */
  public static @Nullable Object unlessConstructing(Object base, Object constructed, Object tx) {
    return base == constructed ? null : tx;
  }

  /** Tells whether a word is final, or is known to be of an object that the running block made. */
  private static boolean isOwn(Object base, long address, @Nullable Object tx) {
    return address < 0 || tx == null || RUNTIME.isExempt(tx, base);
  }

  // Direct twins. A type is the letter of its descriptor; for an element, B stands for boolean too.

  public static long loadBits(@Nullable Object base, long address, int type, Object tx) {
    if (base == null) {
      throw nullOperand();
    }
    return Address.isVolatile(address)
        ? readBits(tx, base, address)
        : MACHINE.loadPlain(base, Address.offset(address), type);
  }

  public static @Nullable Object loadRef(@Nullable Object base, long address, Object tx) {
    if (base == null) {
      throw nullOperand();
    }
    return Address.isVolatile(address)
        ? readRef(tx, base, address)
        : MACHINE.loadPlainRef(base, Address.offset(address));
  }

  @InlineIfHot
  public static void storeBits(
      @Nullable Object base, long bits, long address, int type, Object tx) {
    if (base == null) {
      throw nullOperand();
    }
    if (Address.isVolatile(address)) {
      write(tx, base, address, Address.narrow(bits, Address.kind(address)), null);
      return;
    }
    long offset = Address.offset(address);
    if (!isOwn(base, address, tx)
        && !RUNTIME.trySave(tx, base, address, MACHINE.loadPlain(base, offset, type), null)) {
      beforeStore(tx, base, address);
    }
    MACHINE.storePlain(base, offset, type, bits);
  }

  @InlineIfHot
  public static void storeRef(
      @Nullable Object base, @Nullable Object ref, long address, Object tx) {
    if (base == null) {
      throw nullOperand();
    }
    if (Address.isVolatile(address)) {
      write(tx, base, address, 0, ref);
      return;
    }
    long offset = Address.offset(address);
    if (!isOwn(base, address, tx)
        && !RUNTIME.trySave(tx, base, address, 0, MACHINE.loadPlainRef(base, offset))) {
      beforeStore(tx, base, address);
    }
    MACHINE.storePlainRef(base, offset, ref);
  }

  public static long loadBitsAt(@Nullable Object array, int index, int type, Object tx) {
    if (array == null) {
      throw nullOperand();
    }
    return switch (type) {
      case 'B' -> array instanceof byte[] bytes ? bytes[index] : ((boolean[]) array)[index] ? 1 : 0;
      case 'C' -> (short) ((char[]) array)[index];
      case 'S' -> ((short[]) array)[index];
      case 'I' -> ((int[]) array)[index];
      case 'F' -> Float.floatToRawIntBits(((float[]) array)[index]);
      case 'J' -> ((long[]) array)[index];
      default -> Double.doubleToRawLongBits(((double[]) array)[index]);
    };
  }

  /**
   * Scratch arrays are often given the values that they have, and such a store needs no undoing.
   */
  @InlineIfHot
  public static void storeBitsAt(Object array, int index, long bits, int type, Object tx) {
    long old = loadBitsAt(array, index, type, tx);
    int kind = kindOf(type);
    if (old == Address.narrow(bits, kind) && RUNTIME.nobodyWaits()) {
      return;
    }
    long address = Address.ofElement(MACHINE.elementOffset(kind, index), kind);
    if (!RUNTIME.isExempt(tx, array) && !RUNTIME.trySave(tx, array, address, old, null)) {
      beforeStore(tx, array, address);
    }
    storeElement(array, index, bits, type);
  }

  private static void storeElement(Object array, int index, long bits, int type) {
    switch (type) {
      case 'B' -> storeByte(array, index, (int) bits);
      case 'C' -> ((char[]) array)[index] = (char) bits;
      case 'S' -> ((short[]) array)[index] = (short) bits;
      case 'I' -> ((int[]) array)[index] = (int) bits;
      case 'F' -> ((float[]) array)[index] = Float.intBitsToFloat((int) bits);
      case 'J' -> ((long[]) array)[index] = bits;
      default -> ((double[]) array)[index] = Double.longBitsToDouble(bits);
    }
  }

  @InlineIfHot
  public static void storeRefAt(
      @Nullable Object array, int index, @Nullable Object ref, Object tx) {
    @Nullable Object[] elements = (Object[]) notNull(array);
    Object old = elements[index];
    long address = Address.ofElement(MACHINE.elementOffset(Address.REF, index), Address.REF);
    if (!RUNTIME.isExempt(tx, elements) && !RUNTIME.trySave(tx, elements, address, 0, old)) {
      beforeStore(tx, elements, address);
    }
    elements[index] = ref;
  }

  /** Saves the elements that a loop is to store to. Returns their range, or null if it cannot. */
  @OutOfLine
  public static @Nullable Object beginRun(
      @Nullable Object array, int first, int turns, int step, Object tx) {
    long from = step > 0 ? first : first + 1L - turns;
    return array == null || from < 0 || from + turns > Array.getLength(array)
        ? null
        : RUNTIME.beforeLoop(tx, array, (int) from, (int) from + turns);
  }

  /** Follows a loop that an exception has ended, given the last element that it stored to. */
  @OutOfLine
  public static void cutRun(@Nullable Object range, int last, int step) {
    if (range != null) {
      RUNTIME.cut(range, step > 0 ? 0 : last, step > 0 ? last + 1 : Integer.MAX_VALUE);
    }
  }

  /** Does what {@code bastore} does, which serves two types of array. */
  public static void storeByte(Object array, int index, int value) {
    if (array instanceof byte[] bytes) {
      bytes[index] = (byte) value;
    } else {
      ((boolean[]) array)[index] = (value & 1) != 0;
    }
  }

  public static Object notNull(@Nullable Object operand) {
    if (operand == null) {
      throw nullOperand();
    }
    return operand;
  }

  /** Gives the turn up, if a rival has asked for it. */
  public static void checkIn(Object tx) {
    if (RUNTIME.isAsked(tx)) {
      answer(tx);
    }
  }

  @OutOfLine
  private static void answer(Object tx) {
    RUNTIME.answer(tx);
  }

  @OutOfLine
  private static void beforeStore(Object tx, Object base, long address) {
    RUNTIME.beforeStore(tx, base, address);
  }

  // Logged twins

  public static long getBits(@Nullable Object base, long address, int type, Object tx) {
    return getBitsAtOffset(notNull(base), address, Address.offset(address), type, tx);
  }

  /** An element's address comes without its offset, so that it too is a constant. */
  @InlineIfHot
  private static long getBitsAtOffset(Object base, long address, long offset, int type, Object tx) {
    int hash = address < 0 ? 0 : MACHINE.hashIn(base);
    if (hash == 0) {
      if (needsNoLog(base, address, tx)) {
        return MACHINE.loadPlain(base, offset, type);
      }
    } else if (RUNTIME.isCalm(tx)) {
      long bits = MACHINE.loadBits(base, offset, Address.kind(address));
      if (RUNTIME.tryLog(tx, hash, address, offset)) {
        return bits;
      }
    } else {
      long seen = look(hash, address, offset);
      long bits = MACHINE.loadBits(base, offset, Address.kind(address));
      if (confirm(hash, seen, address, offset, tx)) {
        return bits;
      }
    }
    return readBits(tx, base, withOffset(address, offset));
  }

  public static @Nullable Object getRef(@Nullable Object base, long address, Object tx) {
    return getRefAtOffset(notNull(base), address, Address.offset(address), tx);
  }

  public static long offsetOf(long address) {
    return Address.offset(address);
  }

  @InlineIfHot
  public static @Nullable Object getRefAtOffset(Object base, long address, long offset, Object tx) {
    int hash = address < 0 ? 0 : MACHINE.hashIn(base);
    if (hash == 0) {
      if (needsNoLog(base, address, tx)) {
        return MACHINE.loadPlainRef(base, offset);
      }
    } else if (RUNTIME.isCalm(tx)) {
      Object ref = MACHINE.loadRef(base, offset);
      if (RUNTIME.tryLog(tx, hash, address, offset)) {
        return ref;
      }
    } else {
      long seen = look(hash, address, offset);
      Object ref = MACHINE.loadRef(base, offset);
      if (confirm(hash, seen, address, offset, tx)) {
        return ref;
      }
    }
    return readRef(tx, base, withOffset(address, offset));
  }

  private static long withOffset(long address, long offset) {
    return address | Address.ofElement(offset, 0);
  }

  private static boolean needsNoLog(Object base, long address, Object tx) {
    return address < 0 || RUNTIME.isInUse(tx, base);
  }

  private static long look(int hash, long address, long offset) {
    int key = RUNTIME.key(hash, address, offset);
    return VERSIONS == null ? 0 : MACHINE.loadElement(VERSIONS, key & (VERSIONS.length - 1));
  }

  private static boolean confirm(int hash, long seen, long address, long offset, Object tx) {
    int key = RUNTIME.key(hash, address, offset);
    return (OWNERS == null || MACHINE.loadElement(OWNERS, key & (OWNERS.length - 1)) == null)
        && RUNTIME.tryLog(tx, hash, seen, look(hash, address, offset), address, offset);
  }

  public static void putBits(@Nullable Object base, long bits, long address, int type, Object tx) {
    if (base == null) {
      throw nullOperand();
    }
    if (isOwn(base, address, tx)) {
      MACHINE.storePlain(base, Address.offset(address), type, bits);
    } else {
      holdBack(tx, base, address, Address.narrow(bits, Address.kind(address)), null);
    }
  }

  public static void putRef(@Nullable Object base, @Nullable Object ref, long address, Object tx) {
    if (base == null) {
      throw nullOperand();
    }
    if (isOwn(base, address, tx)) {
      MACHINE.storePlainRef(base, Address.offset(address), ref);
    } else {
      holdBack(tx, base, address, 0, ref);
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
  private static void holdBack(
      Object tx, Object base, long address, long bits, @Nullable Object ref) {
    int hash = MACHINE.hashIn(base);
    if (hash == 0 || !RUNTIME.tryHoldBack(tx, hash, base, address, bits, ref)) {
      write(tx, base, address, bits, ref);
    }
  }

  @OutOfLine
  private static void write(Object tx, Object base, long address, long bits, @Nullable Object ref) {
    RUNTIME.write(tx, base, address, bits, ref);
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

  public static long getBitsAt(@Nullable Object array, int index, int type, Object tx) {
    Object elements = notNull(array);
    long offset = offsetOfBits(elements, index, type);
    return getBitsAtOffset(elements, Address.ofElement(0, kindOf(type)), offset, type, tx);
  }

  public static @Nullable Object getRefAt(@Nullable Object array, int index, Object tx) {
    Object elements = notNull(array);
    long offset = offsetOfRef(elements, index);
    return getRefAtOffset(elements, Address.ofElement(0, Address.REF), offset, tx);
  }

  public static void putBitsAt(@Nullable Object array, int index, long bits, int type, Object tx) {
    putBits(array, bits, addressOfBits(array, index, type), type, tx);
  }

  public static void putRefAt(@Nullable Object array, int index, @Nullable Object ref, Object tx) {
    long address = addressOfRef(array, index);
    Class<?> type = notNull(array).getClass();
    if (ref != null && type != Object[].class && !type.getComponentType().isInstance(ref)) {
      throw new ArrayStoreException(ref.getClass().getName());
    }
    putRef(array, ref, address, tx);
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

  // The twins of a snapshot. They store as logged twins do.

  public static long recallBits(@Nullable Object operand, long address, int type, Object tx) {
    Object base = notNull(operand);
    if (address < 0) {
      return MACHINE.loadPlain(base, Address.offset(address), type);
    }
    long bits = MACHINE.loadBits(base, Address.offset(address), Address.kind(address));
    return isUnchanged(base, address, tx) ? bits : readBits(tx, base, address);
  }

  public static @Nullable Object recallRef(@Nullable Object operand, long address, Object tx) {
    Object base = notNull(operand);
    if (address < 0) {
      return MACHINE.loadPlainRef(base, Address.offset(address));
    }
    Object ref = MACHINE.loadRef(base, Address.offset(address));
    return isUnchanged(base, address, tx) ? ref : readRef(tx, base, address);
  }

  public static long recallBitsAt(@Nullable Object array, int index, int type, Object tx) {
    return recallBits(array, addressOfBits(array, index, type), type, tx);
  }

  public static @Nullable Object recallRefAt(@Nullable Object array, int index, Object tx) {
    return recallRef(array, addressOfRef(array, index), tx);
  }

  /** A writer hashes an object before it stores to it. */
  private static boolean isUnchanged(Object base, long address, Object tx) {
    if (!RUNTIME.mayHaveChanged(tx, address)) {
      return true;
    }
    int hash = MACHINE.hashIn(base);
    return hash == 0 ? MACHINE.hasNoHash(base) : !RUNTIME.mayHaveChanged(tx, hash, address);
  }

  private static long addressOfBits(@Nullable Object array, int index, int type) {
    return Address.ofElement(offsetOfBits(notNull(array), index, type), kindOf(type));
  }

  private static long offsetOfBits(Object array, int index, int type) {
    return checkedOffset(kindOf(type), index, lengthOf(array, type));
  }

  private static long addressOfRef(@Nullable Object array, int index) {
    return Address.ofElement(offsetOfRef(notNull(array), index), Address.REF);
  }

  private static long offsetOfRef(Object array, int index) {
    return checkedOffset(Address.REF, index, ((Object[]) array).length);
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

  @InlineIfHot
  public static Object allocated(Object object, Object tx) {
    RUNTIME.allocated(tx, object);
    return object;
  }

  @OutOfLine
  public static Object allocatedArrays(Object array, int dimensions, Object tx) {
    if (dimensions > 1) {
      for (Object row : (Object[]) array) {
        allocatedArrays(row, dimensions - 1, tx);
      }
    }
    return allocated(array, tx);
  }

  /** Counts an array as made by the running block, if it is not counted so yet. */
  @OutOfLine
  public static Object adopt(Object array, Object tx) {
    RUNTIME.adopt(tx, array);
    return array;
  }

  /** Keeps a constructor's stores ahead of the one that publishes its object. Free on x86. */
  public static void freeze() {
    VarHandle.storeStoreFence();
  }

  // Control flow

  @OutOfLine
  public static Throwable caught(Throwable thrown, Object tx) {
    RUNTIME.caught(tx, thrown);
    return thrown;
  }

  /** Lets the transaction look at a loop, and returns the new count of the loop's turns. */
  @OutOfLine
  public static int poll(boolean stateless, Object tx) {
    RUNTIME.poll(tx, stateless);
    return 0;
  }

  /** Counts the turns of a whole loop that does not poll. */
  public static int skipPolls(int count, int turns) {
    return count + (turns < POLL_TURNS ? turns : POLL_TURNS);
  }

  /** Returns how many turns take a counter to its bound, with as many more as the last operand. */
  public static int turns(int counter, int bound, int step, int more) {
    long turns = ((long) bound - counter) * step + more;
    boolean wraps = more != 0 && bound == (step > 0 ? Integer.MAX_VALUE : Integer.MIN_VALUE);
    return wraps || turns > Integer.MAX_VALUE ? Integer.MAX_VALUE : turns < 0 ? 0 : (int) turns;
  }

  @OutOfLine
  public static void beforeMonitor(@Nullable Object monitor, boolean inLibraryCode, Object tx) {
    if (monitor != null) {
      RUNTIME.beforeMonitor(tx, monitor, inLibraryCode);
    }
  }

  @OutOfLine
  public static void afterMonitor(Object tx) {
    RUNTIME.afterMonitor(tx);
  }

  /** If this throws before a section's normal end, it is called again for the other end. */
  @OutOfLine
  public static void beforeRelease(boolean isThrowing, Object tx) {
    RUNTIME.beforeRelease(tx, isThrowing);
  }

  // Libraries. A crossing is zero if the caller was on the same side.

  public static int enterOwn(Object tx) {
    return RUNTIME.inLibrary(tx) ? crossToOwn(tx) : 0;
  }

  @OutOfLine
  private static int crossToOwn(Object tx) {
    return RUNTIME.enterOwn(tx);
  }

  public static int enterLibrary(Object tx) {
    return RUNTIME.inLibrary(tx) ? 0 : crossToLibrary(tx);
  }

  @OutOfLine
  private static int crossToLibrary(Object tx) {
    return RUNTIME.enterLibrary(tx);
  }

  public static void passed(@Nullable Object argument, int crossing, Object tx) {
    if (crossing != 0 && RUNTIME.isIrrevocable(tx)) {
      notePassed(tx, argument);
    }
  }

  @OutOfLine
  private static void notePassed(Object tx, @Nullable Object argument) {
    RUNTIME.passed(tx, argument);
  }

  public static void leave(int crossing, Object tx) {
    if (crossing != 0) {
      crossBack(tx, crossing);
    }
  }

  @OutOfLine
  private static void crossBack(Object tx, int crossing) {
    RUNTIME.leave(tx, crossing);
  }

  /** Names the line that is about to make a call, if it has been warned of. Zero ends that. */
  @OutOfLine
  public static void atWarnedLine(int line, Object tx) {
    RUNTIME.atWarnedLine(tx, line);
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
      MethodHandles.Lookup caller, String name, MethodType type, String descriptor, int direct) {
    CallSite site = RUNTIME.linkBody(caller.lookupClass(), name, descriptor, direct != 0);
    hasLinked = true;
    return site;
  }

  /** Returns the transaction of a method that may serve as its own twin, or null. */
  public static @Nullable Object transactionOf(String method) {
    return RUNTIME.transactionOf(method);
  }

  /** The bootstrap method of such a method's instructions. */
  public static CallSite linkInPlace(
      MethodHandles.Lookup caller, String name, MethodType type, Object... operation) {
    return RUNTIME.linkInPlace(caller.lookupClass(), type, operation);
  }

  /** Returns the twin of a body, for a class file too old to hold an {@code invokedynamic}. */
  public static MethodHandle body(Class<?> owner, String name, String descriptor, boolean direct) {
    return RUNTIME.body(owner, name, descriptor, direct);
  }
}
