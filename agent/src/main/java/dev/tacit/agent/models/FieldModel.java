package dev.tacit.agent.models;

import dev.tacit.agent.boot.Bridge;
import dev.tacit.agent.boundary.Irrevocability;
import dev.tacit.agent.classes.Fields;
import dev.tacit.agent.jvm.Member;
import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.logs.FreshObjects;
import dev.tacit.stm.internal.txn.Barriers;
import dev.tacit.stm.internal.txn.Txn;
import dev.tacit.stm.spi.Address;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/** Reads and writes a field that is known only at run time. Values are in erased {@link Boxes}. */
public final class FieldModel {
  private final Member field;
  private final long address;
  private final char type;

  public FieldModel(Member field) {
    this.field = field;
    this.address = Fields.addressOf(field) & ~Bridge.FINAL;
    this.type = field.descriptor().charAt(0);
  }

  public @Nullable Object get(Object base, Txn tx) {
    boolean isFinal = field.is(Modifier.FINAL);
    if (Address.kind(address) == Address.REF) {
      return isFinal ? HeapAccess.ref(base, address) : Barriers.readRef(tx, base, address);
    }
    long bits = isFinal ? HeapAccess.bits(base, address) : Barriers.readBits(tx, base, address);
    return switch (type) {
      case 'J' -> (Object) bits;
      case 'D' -> (Object) Double.longBitsToDouble(bits);
      case 'F' -> (Object) Float.intBitsToFloat((int) bits);
      case 'C' -> (Object) (int) (char) bits;
      default -> (Object) (int) bits;
    };
  }

  public void set(Object base, @Nullable Object value, Txn tx) {
    // Twins load a final field with no barrier, so a store to one cannot be held back.
    if (field.is(Modifier.FINAL) && tx.fresh.birthOf(base) == FreshObjects.SHARED) {
      String name = field.owner().getName() + "." + field.name();
      Irrevocability.before("setting " + name, "the field is final", tx);
    }
    if (value == null || Address.kind(address) == Address.REF) {
      Barriers.writeRef(tx, base, address, value);
      return;
    }
    long bits =
        switch (type) {
          case 'D' -> Double.doubleToRawLongBits((Double) value);
          case 'F' -> Float.floatToRawIntBits((Float) value);
          default -> ((Number) value).longValue();
        };
    Barriers.writeBits(tx, base, address, Address.narrow(bits, Address.kind(address)));
  }
}
