package dev.tacit.agent.jvm;

import static dev.tacit.agent.jvm.Jvm.MACHINE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V17;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.stm.spi.Address;
import java.lang.invoke.MethodHandles;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;

/**
 * Copies the code of a hidden class's method out of HotSpot's memory, since no API gives it out.
 * Such a class is never redefined, so its code stays where it is for as long as the class lives.
 *
 * <pre>
 * ResolvedMethodName --> Method --> ConstMethod: ... | code size | ... | code
 * </pre>
 *
 * <p>Where the size and the code lie is measured at start-up, on a sample whose code is known.
 *
 * <p>The code is as linking left it. An instruction names a field or method by a number in the
 * machine's byte order, which counts such entries of the {@link LoadedPool}. The interpreter also
 * swaps single opcodes for quicker ones of its own, at any time.
 */
public final class LoadedCode {
  private static final int WORD = "32".equals(System.getProperty("sun.arch.data.model")) ? 4 : 8;
  private static final long METHOD = MACHINE.fieldOffset(ResolvedMethodName.class, "method");

  /** The sample starts with this many consecutive opcodes, then reads a field and makes a call. */
  private static final int MARK_SIZE = 8;

  private static final int CALL_OPERAND = MARK_SIZE + 4;

  /** Larger than any other count in the sample's header. */
  private static final int SAMPLE_SIZE = 211;

  private static final int MAX_HEADER = 128;

  private static final int CONST_METHOD;
  private static final int CODE;
  private static final int CODE_SIZE;

  /** Whether fields and methods are numbered in one series, as on JDK 17, or in one each. */
  static final boolean NUMBERS_TOGETHER;

  /** Has the layout of the JDK's class, whose own fields the JVM hides. */
  private record ResolvedMethodName(Object holder, long method) {}

  static {
    Member sample = defineSample();
    long method = methodOf(sample);
    // The pointer follows that to the C++ virtual table, and a zero in a debug build.
    CONST_METHOD = (int) load(method + WORD, Address.INT) == 0 ? 2 * WORD : WORD;
    long header = follow(method + CONST_METHOD);
    CODE = findCode(header);
    CODE_SIZE = findCodeSize(header, CODE);
    NUMBERS_TOGETHER = of(sample).getChar(CALL_OPERAND) != 0;
  }

  private LoadedCode() {}

  /** Returns the code of a method of a hidden class, in a buffer with the machine's byte order. */
  public static ByteBuffer of(Member method) {
    try {
      long header = follow(methodOf(method) + CONST_METHOD);
      byte[] code = new byte[(char) load(header + CODE_SIZE, Address.SHORT)];
      for (int i = 0; i < code.length; i++) {
        code[i] = (byte) load(header + CODE + i, Address.BYTE);
      }
      return ByteBuffer.wrap(code).order(ByteOrder.nativeOrder());
    } finally {
      Reference.reachabilityFence(method); // keeps the class loaded
    }
  }

  /** The sample is hidden so that no other agent changes it. It never runs. */
  private static Member defineSample() {
    String name = LoadedCode.class.getName().replace('.', '/') + "$Sample";
    ClassWriter writer = new ClassWriter(0);
    writer.visit(V17, 0, name, null, Bytecode.OBJECT_NAME, null);
    MethodVisitor code = writer.visitMethod(ACC_STATIC, "sample", "()V", null, null);
    for (int i = 0; i < MARK_SIZE; i++) {
      code.visitInsn(ICONST_0 + i);
    }
    code.visitFieldInsn(GETSTATIC, name, "field", "I");
    code.visitMethodInsn(INVOKESTATIC, name, "sample", "()V", false);
    for (int size = CALL_OPERAND + 2; size < SAMPLE_SIZE - 1; size++) {
      code.visitInsn(NOP);
    }
    code.visitInsn(RETURN);
    code.visitMaxs(2 * MARK_SIZE, 0);
    try {
      Class<?> type =
          MethodHandles.lookup().defineHiddenClass(writer.toByteArray(), false).lookupClass();
      return new Member(type, "sample", "()V", ACC_STATIC);
    } catch (IllegalAccessException e) {
      throw new LinkageError("cannot define " + name, e);
    }
  }

  private static int findCode(long header) {
    int matched = 0;
    for (int offset = 0; offset < MAX_HEADER; offset++) {
      long value = load(header + offset, Address.BYTE);
      matched = value == ICONST_0 + matched ? matched + 1 : value == ICONST_0 ? 1 : 0;
      if (matched == MARK_SIZE) {
        return offset + 1 - MARK_SIZE;
      }
    }
    throw changed();
  }

  /** Searches backwards, since the header starts with pointers, which may look like anything. */
  private static int findCodeSize(long header, int code) {
    for (int offset = code - Short.BYTES; offset >= 0; offset -= Short.BYTES) {
      if (load(header + offset, Address.SHORT) == SAMPLE_SIZE) {
        return offset;
      }
    }
    throw changed();
  }

  private static long methodOf(Member method) {
    int kind = WORD == Long.BYTES ? Address.LONG : Address.INT;
    return pointer(MACHINE.loadBits(Jvm.resolvedMethod(method), METHOD, kind));
  }

  private static long follow(long address) {
    return pointer(load(address, WORD == Long.BYTES ? Address.LONG : Address.INT));
  }

  private static long pointer(long bits) {
    if (bits == 0 || bits % WORD != 0) {
      throw changed();
    }
    return WORD == Long.BYTES ? bits : Integer.toUnsignedLong((int) bits);
  }

  @SuppressWarnings("NullAway") // with no base, the offset is an address
  private static long load(long address, int kind) {
    return MACHINE.loadBits(null, address, kind);
  }

  private static LinkageError changed() {
    return new LinkageError("the layout of HotSpot's methods has changed");
  }
}
