package scenarios;

import static dev.tacit.agent.asm.Opcodes.V17;
import static harness.Checks.*;

import dev.tacit.stm.Atomic;

/** Classes that the agent must not let run. Each also gives a line on stderr. */
public class Unloadable {
  interface NoBody {
    @Atomic
    void transfer();
  }

  static class Native {
    @Atomic
    static native void transfer();
  }

  private static byte[] job() {
    return new Generated(V17).method("run", true, code -> Generated.increment(code, 1)).bytes();
  }

  public void abstractMethod() {
    contains(thrown(LinkageError.class, () -> ((NoBody) () -> {}).transfer()), "transfer has no body");
  }

  public void nativeMethod() {
    contains(thrown(LinkageError.class, () -> Native.transfer()), "transfer has no body");
  }

  public void classFileFromTheFuture() {
    byte[] future = job();
    future[7] = 120;
    contains(thrown(LinkageError.class, () -> new Support.Loader().define(future)), "upgrade Tacit");
  }

  /** The JVM loads a class with a broken annotation, where the transformer fails. */
  public void failureInTheTransformer() {
    String annotationEnd = "\0\0\0\6\0\1";
    String text = new String(job(), java.nio.charset.StandardCharsets.ISO_8859_1);
    byte[] broken = job();
    broken[text.lastIndexOf(annotationEnd) + annotationEnd.length() - 2] = 0x7f;
    contains(thrown(LinkageError.class, () -> new Support.Loader().define(broken)), "cannot load gen Job");
  }
}
