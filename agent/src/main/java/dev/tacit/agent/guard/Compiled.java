package dev.tacit.agent.guard;

import dev.tacit.agent.classes.ClassFile;
import dev.tacit.agent.load.Outline;
import java.nio.ByteBuffer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A class file of an input.
 *
 * @param name its path within the input
 * @param release the Java release from which a multi-release jar uses it, or else 0
 */
record Compiled(Input input, String name, int release, ByteBuffer bytes, Outline outline) {
  static final String DAMAGED = "it is damaged, so compile it again";

  private static final int MAGIC = 0xCAFEBABE;
  private static final Pattern VERSIONED = Pattern.compile("(?:^|/)META-INF/versions/(\\d{1,9})/");

  /** Reads a class of any version, so that one with no {@code @Atomic} is never in the way. */
  static Compiled parse(Input input, String name, byte[] classFile) throws Refusal {
    ByteBuffer bytes = ByteBuffer.wrap(classFile);
    if (classFile.length < Integer.BYTES || bytes.getInt(0) != MAGIC) {
      throw new Refusal("it is not a class file, so compile it again or remove it");
    }
    Matcher versioned = VERSIONED.matcher(name);
    int release = versioned.find() ? Integer.parseInt(versioned.group(1)) : 0;
    try {
      Outline outline = new Outline(ClassFile.parseAnyVersion(classFile));
      return new Compiled(input, name, release, bytes, outline);
    } catch (RuntimeException e) {
      throw refusal(classFile);
    }
  }

  /** Explains why ASM has failed on a class file. */
  static Refusal refusal(byte[] classFile) {
    return new Refusal(ClassFile.isTooNew(classFile) ? ClassFile.TOO_NEW : DAMAGED);
  }

  String location() {
    return input.locate(name);
  }
}
