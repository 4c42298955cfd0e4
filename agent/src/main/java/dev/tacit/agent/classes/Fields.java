package dev.tacit.agent.classes;

import dev.tacit.agent.boot.Bridge;
import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Outside;
import dev.tacit.stm.spi.Address;
import java.lang.reflect.Modifier;
import java.util.Arrays;

/** The addresses of fields. */
public final class Fields {
  private static final ClassValue<long[]> MUTABLE =
      new ClassValue<>() {
        @Override
        protected long[] computeValue(Class<?> type) {
          return type == Object.class ? new long[0] : Outside.suspended(() -> findMutable(type));
        }
      };

  private Fields() {}

  /** Returns the address that the bridge takes: that of a final field is marked. */
  public static long addressOf(Member field) {
    String name = Names.simple(Names.internal(field.owner())) + "." + field.name();
    int kind = kindOf(field.descriptor());
    long address = Address.ofField(Jvm.offsetOf(field), kind, field.is(Modifier.VOLATILE), name);
    return field.is(Modifier.FINAL) ? address | Bridge.FINAL : address;
  }

  /** Returns the addresses of an instance's non-final fields, or throws {@link Unsupported}. */
  public static long[] mutableIn(Class<?> type) {
    return MUTABLE.get(type);
  }

  public static int kindOf(String descriptor) {
    return switch (descriptor.charAt(0)) {
      case 'Z', 'B' -> Address.BYTE;
      case 'C', 'S' -> Address.SHORT;
      case 'I', 'F' -> Address.INT;
      case 'J', 'D' -> Address.LONG;
      default -> Address.REF;
    };
  }

  private static long[] findMutable(Class<?> type) {
    long[] addresses = mutableIn(type.getSuperclass());
    for (Member field : ClassFile.of(type).instanceFields()) {
      if (!field.is(Modifier.FINAL)) {
        addresses = Arrays.copyOf(addresses, addresses.length + 1);
        addresses[addresses.length - 1] = addressOf(field);
      }
    }
    return addresses;
  }
}
