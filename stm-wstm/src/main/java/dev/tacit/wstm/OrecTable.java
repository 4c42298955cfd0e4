package dev.tacit.wstm;

import dev.tacit.stm.spi.CommitSlot;
import dev.tacit.stm.toolkit.Links;
import dev.tacit.stm.toolkit.VersionClock;
import dev.tacit.stm.toolkit.VersionTable;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * The ownership records, one {@link OrecWord} each, and the descriptors that they name.
 *
 * <p>Links do not fit in a word. An orec that has any is <em>inflated</em>: its word numbers an
 * immutable record, so that one CAS still changes owner, version and links together. A record is
 * listed before the CAS that installs it, and unlisted after the one that replaces it.
 */
final class OrecTable {
  /** Each four bytes of an object have an orec of their own. */
  private static final int WORD_SHIFT = 2;

  final VersionClock clock = new VersionClock();

  final VersionTable words;
  private final AtomicReferenceArray<Descriptor> descriptors =
      new AtomicReferenceArray<>(CommitSlot.LIMIT);

  /** A skip list, because a hash map's bins have locks. */
  private final Map<Long, Orec> records = new ConcurrentSkipListMap<>();

  private final AtomicLong recordNumbers = new AtomicLong();

  OrecTable(int size) {
    words = new VersionTable(new long[size], null, size - 1, WORD_SHIFT, WORD_SHIFT);
  }

  int key(Object base, long address) {
    return words.key(base, address);
  }

  long getVolatile(int key) {
    return words.word(key);
  }

  boolean compareAndSet(int key, long expected, long word) {
    return words.compareAndSet(key, expected, word);
  }

  void setRelease(int key, long word) {
    words.setRelease(key, word);
  }

  /** Returns an orec of any form, as it is now. */
  Orec load(int key) {
    while (true) {
      long word = getVolatile(key);
      if (OrecWord.isVersion(word)) {
        return new Orec(this, key, word, OrecWord.version(word), OrecWord.NOBODY, Links.NONE);
      }
      if (!OrecWord.isInflated(word)) {
        return new Orec(this, key, word, Orec.UNKNOWN_VERSION, word, Links.NONE);
      }
      Orec record = records.get(word);
      if (record != null) {
        return record;
      }
    }
  }

  /** Changes an orec of any form, unless it has changed since it was loaded. */
  boolean replace(Orec seen, long version, long owner, Links links) {
    long word;
    if (links.isEmpty()) {
      word = owner == OrecWord.NOBODY ? OrecWord.ofVersion(version) : owner;
    } else {
      word = OrecWord.ofRecord(recordNumbers.incrementAndGet());
      records.put(word, new Orec(this, seen.key(), word, version, owner, links));
    }
    boolean replaced = compareAndSet(seen.key(), seen.word(), word);
    long unused = replaced ? seen.word() : word;
    if (OrecWord.isInflated(unused)) {
      records.remove(unused);
    }
    return replaced;
  }

  /** Returns the descriptor of a slot that the caller holds. */
  Descriptor descriptorIn(int slot) {
    Descriptor descriptor = descriptors.get(slot);
    if (descriptor == null) {
      descriptor = new Descriptor(slot);
      descriptors.set(slot, descriptor);
    }
    return descriptor;
  }

  Descriptor descriptorOf(long owner) {
    return descriptors.get(OrecWord.slot(owner));
  }

  int pinnedWords() {
    return records.values().stream()
        .filter(record -> getVolatile(record.key()) == record.word())
        .mapToInt(record -> record.links().pins().size())
        .sum();
  }
}
