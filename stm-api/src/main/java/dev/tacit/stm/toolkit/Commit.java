package dev.tacit.stm.toolkit;

import dev.tacit.stm.spi.Address;
import dev.tacit.stm.spi.Protocol;
import dev.tacit.stm.spi.WriteSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The writes of one commit, as other threads see them. It is a copy that never changes, so a slow
 * helper may go on reading it after the author has reused its log.
 */
public final class Commit {
  private final Stealing author;
  private final Map<Integer, List<WordValue>> byKey = new HashMap<>();

  /** Copies the writes. */
  public Commit(Stealing author, WriteSet writes, Protocol protocol) {
    this.author = author;
    for (int entry = 0; entry < writes.size(); entry++) {
      Object base = writes.base(entry);
      long address = writes.address(entry);
      byKey
          .computeIfAbsent(protocol.key(base, address), unused -> new ArrayList<>(1))
          .add(new WordValue(base, address, writes.bits(entry), writes.ref(entry)));
    }
  }

  /** Returns the identity under which the committing thread holds links. */
  public Stealing author() {
    return author;
  }

  /** Returns the words under one key. */
  public List<WordValue> under(int key) {
    return byKey.getOrDefault(key, List.of());
  }

  /** Visits each word with its key, volatile fields last. */
  public void forEach(ObjIntConsumer<WordValue> action) {
    forEach(false, action);
    forEach(true, action);
  }

  private void forEach(boolean volatiles, ObjIntConsumer<WordValue> action) {
    for (Map.Entry<Integer, List<WordValue>> group : byKey.entrySet()) {
      for (WordValue word : group.getValue()) {
        if (Address.isVolatile(word.address()) == volatiles) {
          action.accept(word, group.getKey());
        }
      }
    }
  }

  /** Returns this commit's value of the word, if it writes that. */
  public @Nullable WordValue valueOf(int key, WordValue word) {
    return Links.find(under(key), word);
  }
}
