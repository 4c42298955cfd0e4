package dev.tacit.agent.models;

import static org.objectweb.asm.Opcodes.ACC_STATIC;

import dev.tacit.agent.jvm.Member;
import java.io.IOException;
import org.objectweb.asm.Type;

/**
 * Plain Java that is twinned in place of a JDK method. A substitute has the name and descriptor of
 * its method, with any receiver first, as an {@code Object}.
 */
public final class Substitutes {
  private Substitutes() {}

  /** Returns the substitute for a method. */
  public static Member of(Member method) {
    String descriptor = Type.getMethodDescriptor(method.result(), method.operands());
    return new Member(Substitutes.class, method.name(), descriptor, ACC_STATIC);
  }

  /** JDK 17 formats into a thread-local buffer first. */
  static void appendTo(double value, Appendable text) throws IOException {
    text.append(Double.toString(value));
  }

  static void appendTo(float value, Appendable text) throws IOException {
    text.append(Float.toString(value));
  }
}
