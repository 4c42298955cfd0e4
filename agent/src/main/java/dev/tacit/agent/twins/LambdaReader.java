package dev.tacit.agent.twins;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.I2S;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.jvm.LoadedCode;
import dev.tacit.agent.jvm.LoadedPool;
import dev.tacit.agent.jvm.Member;
import java.nio.ByteBuffer;
import org.objectweb.asm.MethodVisitor;

/**
 * Turns the {@link LoadedCode} of a lambda's method back into ordinary instructions. It knows those
 * that the metafactory writes, which never branch, and refuses all others.
 */
final class LambdaReader {
  /** The first of the loads that have their slot in the opcode, four to a type. */
  private static final int ILOAD_0 = 26;

  private static final int ALOAD_0 = 42;
  private static final int ALOAD_3 = 45;

  // HotSpot's own opcodes for an ldc of an object, and for a call of a method handle.
  private static final int LOAD_OBJECT = 230;
  private static final int LOAD_OBJECT_WIDE = 231;
  private static final int INVOKE_HANDLE = 233;

  /** Receives the instructions. */
  abstract static class Visitor extends MethodVisitor {
    Visitor(MethodVisitor next) {
      super(ASM9, next);
    }

    /** Stands for both the load of the handle that the class holds and its {@code invokeExact}. */
    abstract void visitHandleCall(String descriptor);
  }

  private final Class<?> lambda;
  private final ByteBuffer code;
  private final LoadedPool pool;
  private boolean holdsHandle;

  LambdaReader(Member method) {
    lambda = method.owner();
    code = LoadedCode.of(method);
    pool = new LoadedPool(lambda);
  }

  /** Shows the visitor the whole method, or throws {@link Unsupported}. */
  void accept(Visitor visitor) {
    int opcode = standard(nextByte());
    for (; opcode < IRETURN || opcode > RETURN; opcode = standard(nextByte())) {
      read(opcode, visitor);
    }
    if (holdsHandle || code.hasRemaining()) {
      throw unknown();
    }
    visitor.visitInsn(opcode);
  }

  private void read(int opcode, Visitor visitor) {
    if (opcode == DUP || (opcode >= I2L && opcode <= I2S)) {
      visitor.visitInsn(opcode);
    } else if (opcode >= ILOAD && opcode <= ALOAD) {
      visitor.visitVarInsn(opcode, nextByte());
    } else if (opcode >= ILOAD_0 && opcode <= ALOAD_3) {
      visitor.visitVarInsn(ILOAD + (opcode - ILOAD_0) / 4, (opcode - ILOAD_0) % 4);
    } else if (opcode == NEW || opcode == CHECKCAST) {
      visitor.visitTypeInsn(opcode, nextClass());
    } else if (opcode == GETFIELD) {
      LoadedPool.Reference field = pool.field(code.getChar());
      if (!field.owner().startsWith(Names.internal(lambda))) { // the JVM may have added a suffix
        throw unknown();
      }
      visitor.visitFieldInsn(opcode, Names.internal(lambda), field.name(), field.descriptor());
    } else if (opcode >= INVOKEVIRTUAL && opcode <= INVOKEINTERFACE) {
      call(opcode, visitor);
    } else if ((opcode == LOAD_OBJECT || opcode == LOAD_OBJECT_WIDE) && !holdsHandle) {
      skip(opcode == LOAD_OBJECT ? 1 : 2);
      holdsHandle = true;
    } else if (opcode == INVOKE_HANDLE && holdsHandle) {
      visitor.visitHandleCall(pool.method(code.getChar()).descriptor());
      holdsHandle = false;
    } else {
      throw unknown();
    }
  }

  private void call(int opcode, Visitor visitor) {
    LoadedPool.Reference method = pool.method(code.getChar());
    skip(opcode == INVOKEINTERFACE ? 2 : 0);
    visitor.visitMethodInsn(
        opcode, method.owner(), method.name(), method.descriptor(), method.inInterface());
  }

  /**
   * Returns the opcode that HotSpot has replaced. One that does the work of several instructions
   * has overwritten only the first of them.
   */
  private static int standard(int opcode) {
    return switch (opcode) {
      case 203, 204, 205, 206, 207, 208, 209, 210, 234 -> GETFIELD; // fast_?getfield, nofast_
      case 220, 221, 222, 223, 236 -> ALOAD_0; // fast_aload_0, fast_?access_0, nofast_
      case 224, 225, 237 -> ILOAD; // fast_iload, fast_iload2, nofast_
      case 227 -> INVOKEVIRTUAL; // fast_invokevfinal
      default -> opcode;
    };
  }

  /** The metafactory was given the class, so this loads none. */
  private String nextClass() {
    try {
      return Names.internal(pool.classAt(nextByte() << Byte.SIZE | nextByte()));
    } catch (LinkageError e) {
      throw new Unsupported("it names a class that it cannot reach", e);
    }
  }

  private int nextByte() {
    return Byte.toUnsignedInt(code.get());
  }

  private void skip(int bytes) {
    code.position(code.position() + bytes);
  }

  private static Unsupported unknown() {
    return new Unsupported("its class is hidden, and its code is not that of an ordinary lambda");
  }
}
