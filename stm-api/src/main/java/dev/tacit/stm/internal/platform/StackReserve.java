package dev.tacit.stm.internal.platform;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Guards steps that must not stop half-way, such as a write-back, against {@link
 * StackOverflowError}, by overflowing the stack before they start.
 *
 * <p>It calls a method that declares 8 or 32 KB of locals. Once compiled, that method has no such
 * frame, but the JVM still checks for room for it, since a branch that has never been taken may
 * return to the interpreter. The check is a few stores. Java cannot declare such a frame, so the
 * method is assembled here.
 */
public final class StackReserve {
  private static final MethodHandle PROBE = defineProbe(1024, 0);

  /**
   * Too long to be inlined, which would move its overflow to the entry of a caller, past the
   * handlers.
   */
  private static final MethodHandle LARGE_PROBE = defineProbe(4096, 400);

  /** Volatile, so that the compiler cannot drop the branch. */
  private static volatile boolean never;

  private StackReserve() {}

  /**
   * Overflows the stack now, if the next few calls might. Compiled code may do so on entry to a
   * caller.
   */
  public static void reserve() {
    run(PROBE);
  }

  /**
   * Acts as {@link #reserve}, for code that may run for the first time, and so load classes and
   * link calls. It costs too much for every transaction.
   */
  public static void reserveForLinking() {
    run(LARGE_PROBE);
  }

  private static void run(MethodHandle probe) {
    try {
      probe.invokeExact(never);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable impossible) {
      throw new AssertionError(impossible);
    }
  }

  private static MethodHandle defineProbe(int locals, int nops) {
    try {
      MethodHandles.Lookup probe =
          MethodHandles.lookup().defineHiddenClass(assemble(locals, nops), true);
      return probe.findStatic(
          probe.lookupClass(), "probe", MethodType.methodType(void.class, boolean.class));
    } catch (IOException | ReflectiveOperationException e) {
      throw new LinkageError("Cannot define the stack probe", e);
    }
  }

  /** Returns a class with {@code static void probe(boolean b) { if (b) throw null; }}. */
  private static byte[] assemble(int locals, int nops) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeInt(0xCAFEBABE);
    write(out, 0, 49, 8); // A version that needs no stack map; constants 1 to 7.
    String name = StackReserve.class.getName().replace('.', '/') + "Probe";
    for (String text : new String[] {name, "java/lang/Object", "probe", "(Z)V", "Code"}) {
      out.writeByte(1);
      out.writeUTF(text);
    }
    out.write(new byte[] {7, 0, 1, 7, 0, 2}); // The classes that constants 1 and 2 name.
    write(out, 0x30, 6, 7, 0, 0, 1); // Final; this; super; no interface; no field; one method.
    write(out, 0x08, 3, 4, 1); // Static; name; type; one attribute.
    write(out, 5, 0, 19 + nops, 1, locals, 0, 7 + nops); // Code; its size; stack; locals; bytes.
    out.write(new byte[] {0x1A, (byte) 0x9A, 0, 4, (byte) 0xB1}); // iload_0; ifne +4; return
    out.write(new byte[nops]);
    out.write(new byte[] {0x01, (byte) 0xBF}); // aconst_null; athrow
    write(out, 0, 0, 0); // No handler, and no attribute of the code or the class.
    return bytes.toByteArray();
  }

  private static void write(DataOutputStream out, int... shorts) throws IOException {
    for (int value : shorts) {
      out.writeShort(value);
    }
  }
}
