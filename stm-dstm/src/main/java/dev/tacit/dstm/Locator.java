package dev.tacit.dstm;

import dev.tacit.stm.spi.Address;
import org.jspecify.annotations.Nullable;

/**
 * Says who has an object open for writing. The object itself is the old version. The new one is the
 * object with the writer's changed words laid over it, and the writer's status says which of the
 * two is current. Immutable; the locators of one bucket form a list.
 */
final class Locator {
  /** An array is many objects of this many bytes, so that distant elements do not conflict. */
  static final int BLOCK_SHIFT = 8;

  final Writer writer;
  final @Nullable Locator next;

  /** The object, the array, or the class whose static fields are the object. */
  private final Object base;

  private final int block;
  private final int key;

  Locator(Writer writer, Object base, int block, int key, @Nullable Locator next) {
    this.key = key;
    this.writer = writer;
    this.base = base;
    this.block = block;
    this.next = next;
  }

  static int blockOf(long address) {
    return Address.isElement(address) ? (int) (Address.offset(address) >>> BLOCK_SHIFT) : 0;
  }

  /** Returns the object's locator in a list, if it has one. */
  static @Nullable Locator find(@Nullable Locator list, Object base, int block) {
    Locator locator = list;
    while (locator != null && (locator.base != base || locator.block != block)) {
      locator = locator.next;
    }
    return locator;
  }

  /** Returns the first locator in a list that is not this writer's. */
  static @Nullable Locator firstForeign(@Nullable Locator list, @Nullable Writer own) {
    Locator locator = list;
    while (locator != null && locator.writer == own) {
      locator = locator.next;
    }
    return locator;
  }

  /** Returns the first locator in a list that has this key and is not this writer's. */
  static @Nullable Locator firstForeign(@Nullable Locator list, @Nullable Writer own, int key) {
    Locator locator = firstForeign(list, own);
    while (locator != null && locator.key != key) {
      locator = firstForeign(locator.next, own);
    }
    return locator;
  }

  /** Returns a list without this writer's locators. */
  static @Nullable Locator without(@Nullable Locator list, Writer writer) {
    Locator rest = null;
    for (Locator locator = list; locator != null; locator = locator.next) {
      if (locator.writer != writer) {
        rest = new Locator(locator.writer, locator.base, locator.block, locator.key, rest);
      }
    }
    return rest;
  }
}
