package dev.tacit.agent.boundary;

import dev.tacit.agent.jvm.Jvm;
import dev.tacit.stm.internal.txn.Txn;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.CharArrayReader;
import java.io.CharArrayWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.lang.reflect.Field;
import java.nio.Buffer;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tells the buffers and streams that lie wholly in the heap from those that lead out of it. Only
 * the first may be twinned: to undo a write to a buffer that has been flushed would repeat bytes.
 */
public final class InMemory {
  private static final Class<?> DIRECT = Jvm.jdkClass("sun.nio.ch.DirectBuffer");

  /** The fields by which one of the JDK's streams, or a view of a buffer, reaches the next. */
  private static final Set<String> LINKS =
      Set.of("in", "out", "se", "sd", "ch", "bb", "source", "this$0");

  private static final ClassValue<long[]> NEXT =
      new ClassValue<>() {
        @Override
        protected long[] computeValue(Class<?> type) {
          long[] offsets = type == Object.class ? new long[0] : get(type.getSuperclass());
          if (type.getClassLoader() == null
              && BoundaryTable.find(type.getName(), "", "()V") == Treatment.MEMORY) {
            for (Field field : type.getDeclaredFields()) {
              if (LINKS.contains(field.getName())) {
                offsets = Arrays.copyOf(offsets, offsets.length + 1);
                offsets[offsets.length - 1] = Jvm.MACHINE.fieldOffset(type, field.getName());
              }
            }
          }
          return offsets;
        }
      };

  private InMemory() {}

  /** Tells whether all that an operand reads or writes is in the heap. A closed stream has none. */
  @SuppressWarnings("SystemOut") // It only compares.
  public static boolean holds(@Nullable Object operand, Txn tx) {
    if (operand == null || isSink(operand)) {
      return true;
    } else if (DIRECT.isInstance(operand)) {
      return false;
    } else if (operand == System.out || operand == System.err) {
      return false; // Wherever they lead, every thread's plain code writes to them.
    }
    long[] links = NEXT.get(operand.getClass());
    for (long link : links) {
      if (!holds(Jvm.MACHINE.loadRef(operand, link), tx)) {
        return false;
      }
    }
    return links.length > 0 || operand instanceof Buffer;
  }

  private static boolean isSink(Object stream) {
    return stream instanceof ByteArrayOutputStream
        || stream instanceof ByteArrayInputStream
        || stream instanceof StringWriter
        || stream instanceof StringReader
        || stream instanceof CharArrayWriter
        || stream instanceof CharArrayReader;
  }
}
