package dev.tacit.agent.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;

/**
 * All that the agent reads of most classes: one pass over the constant pool, and the names that
 * follow it. It does without ASM, so that a class file of any version can be passed.
 */
final class Header {
  private static final byte[] ATOMIC = Outline.ATOMIC.getBytes(ISO_8859_1);
  private static final byte[] INITIALIZER = InitializerBrackets.INITIALIZER.getBytes(ISO_8859_1);

  private static final int TEXT_TAG = 1;
  private static final int POOL_COUNT_OFFSET = 8;

  /** The size of a constant pool entry by its tag; 0 if it varies or the tag is unknown. */
  private static final byte[] ENTRY_SIZES = {
    0, 0, 0, 5, 5, 9, 9, 3, 3, 5, 5, 5, 5, 0, 0, 4, 3, 5, 5, 3, 3
  };

  final byte[] classFile;

  private boolean namesAtomic;
  private boolean namesInitializer;
  private String name = "";
  private List<String> parents = List.of();

  Header(byte[] classFile) {
    this.classFile = classFile;
    if (!scan()) {
      String all = new String(classFile, ISO_8859_1);
      namesAtomic = all.contains(Outline.ATOMIC);
      namesInitializer = all.contains(InitializerBrackets.INITIALIZER);
    }
  }

  boolean namesAtomic() {
    return namesAtomic;
  }

  boolean namesInitializer() {
    return namesInitializer;
  }

  /** Returns the internal name, which is empty if the format is unknown. */
  String name() {
    return name;
  }

  /** Returns the names of the direct superclass and interfaces, if the format is known. */
  List<String> parents() {
    return parents;
  }

  /** Returns false if the format is unknown. */
  private boolean scan() {
    try {
      int[] offsets = new int[unsignedShort(POOL_COUNT_OFFSET)];
      int at = POOL_COUNT_OFFSET + 2;
      for (int entry = 1; entry < offsets.length; entry++) {
        int tag = classFile[at];
        offsets[entry] = at + 1;
        if (tag == TEXT_TAG) {
          int length = unsignedShort(at + 1);
          namesAtomic |= length == ATOMIC.length && isAt(ATOMIC, at + 3);
          namesInitializer |= length == INITIALIZER.length && isAt(INITIALIZER, at + 3);
          at += 3 + length;
        } else if (ENTRY_SIZES[tag] == 0) {
          return false;
        } else {
          at += ENTRY_SIZES[tag];
          entry += ENTRY_SIZES[tag] > Long.BYTES ? 1 : 0; // a long or double counts twice
        }
      }
      readNames(offsets, at);
      return true;
    } catch (IndexOutOfBoundsException e) {
      return false;
    }
  }

  /** Two bytes each: access, the class, its superclass, the count of interfaces, and those. */
  private void readNames(int[] offsets, int start) {
    name = className(offsets, start + 2);
    parents = new ArrayList<>();
    if (unsignedShort(start + 4) != 0) {
      parents.add(className(offsets, start + 4));
    }
    for (int i = 0; i < unsignedShort(start + 6); i++) {
      parents.add(className(offsets, start + 8 + 2 * i));
    }
  }

  private String className(int[] offsets, int at) {
    int text = offsets[unsignedShort(offsets[unsignedShort(at)])];
    return new String(classFile, text + 2, unsignedShort(text), UTF_8);
  }

  private boolean isAt(byte[] text, int start) {
    for (int i = 0; i < text.length; i++) {
      if (classFile[start + i] != text[i]) {
        return false;
      }
    }
    return true;
  }

  private int unsignedShort(int at) {
    return (classFile[at] & 0xff) << 8 | (classFile[at + 1] & 0xff);
  }
}
