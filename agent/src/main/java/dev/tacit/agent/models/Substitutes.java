package dev.tacit.agent.models;

import static org.objectweb.asm.Opcodes.ACC_STATIC;

import dev.tacit.agent.jvm.Member;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CharsetEncoder;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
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

  // A shared queue that has a lock is walked by its iterator, which holds the lock for each step.

  static boolean contains(Object queue, @Nullable Object wanted) {
    for (Object element : (Collection<?>) queue) {
      if (wanted != null && wanted.equals(element)) {
        return true;
      }
    }
    return false;
  }

  static void forEach(Object queue, Consumer<Object> action) {
    forEachRemaining(((Collection<?>) queue).iterator(), action);
  }

  static void forEachRemaining(Object iterator, Consumer<Object> action) {
    Objects.requireNonNull(action);
    for (Iterator<?> rest = (Iterator<?>) iterator; rest.hasNext(); ) {
      action.accept(rest.next());
    }
  }

  static Spliterator<?> spliterator(Object queue) {
    int order = queue instanceof PriorityBlockingQueue ? 0 : Spliterator.ORDERED;
    return Spliterators.spliterator(
        (Collection<?>) queue, order | Spliterator.NONNULL | Spliterator.CONCURRENT);
  }

  static Object[] toArray(Object queue, Object[] array) {
    return copyOf(queue).toArray(array);
  }

  static String toString(Object queue) {
    return copyOf(queue).toString();
  }

  private static List<Object> copyOf(Object queue) {
    return Arrays.asList(((Collection<?>) queue).toArray());
  }

  // The JDK keeps coders in a thread-local cache, which plain code uses too.

  static CharsetEncoder encoderFor(Object charset) {
    return ((Charset) charset).newEncoder();
  }

  static CharsetDecoder decoderFor(Object charset) {
    return ((Charset) charset).newDecoder();
  }
}
