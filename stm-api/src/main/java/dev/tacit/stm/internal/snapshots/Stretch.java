package dev.tacit.stm.internal.snapshots;

import dev.tacit.stm.spi.Address;
import dev.tacit.stm.toolkit.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * The old value of one field, or those of some among a few neighbouring elements. Each element is
 * kept by itself, since its neighbours may be another writer's. Writers that race to keep one word
 * have the same value for it.
 *
 * <p>It holds its object weakly, since no snapshot will read one that is garbage, unless a
 * finalizer brings it back.
 */
final class Stretch extends WeakReference<Object> {
  private static final VarHandle PRESENT =
      Handles.field(MethodHandles.lookup(), Stretch.class, "present", int.class);

  final long code;

  /** Another with the same code. */
  final @Nullable Stretch next;

  private final long number;

  /** An array of bits or of references. */
  private final Object values;

  /** The class whose {@link Initializer} may have made the object after the instant. */
  volatile @Nullable String doubtedFor;

  /** A bit for each value that is kept. */
  private volatile int present;

  Stretch(Object base, long address, long code, @Nullable Stretch next) {
    super(base);
    this.code = code;
    this.next = next;
    this.number = numberOf(address);
    int length = Address.isElement(address) ? Integer.SIZE : 1;
    this.values = Address.kind(address) == Address.REF ? new Object[length] : new long[length];
  }

  /** Returns what tells the word's stretch from the others of its base. */
  static long numberOf(long address) {
    return Address.isElement(address) ? position(address) / Integer.SIZE : address;
  }

  boolean covers(Object otherBase, long address) {
    return refersTo(otherBase) && number == numberOf(address);
  }

  boolean has(long address) {
    return ((present >>> slot(address)) & 1) != 0;
  }

  long bits(long address) {
    return ((long[]) values)[slot(address)];
  }

  @Nullable Object ref(long address) {
    return ((Object[]) values)[slot(address)];
  }

  void put(long address, long bits, @Nullable Object ref) {
    if (values instanceof Object[] refs) {
      refs[slot(address)] = ref;
    } else {
      ((long[]) values)[slot(address)] = bits;
    }
    PRESENT.getAndBitwiseOr(this, 1 << slot(address));
  }

  private static int slot(long address) {
    return Address.isElement(address) ? (int) (position(address) % Integer.SIZE) : 0;
  }

  /** Wide elements lie four bytes apart or more, depending on the heap. */
  private static long position(long address) {
    return Address.offset(address) >>> Math.min(Address.kind(address), Address.INT);
  }
}
