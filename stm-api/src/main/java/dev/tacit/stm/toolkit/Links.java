package dev.tacit.stm.toolkit;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The links of one ownership record. A <em>link</em> says that a thread may still store to a word.
 * While a word has links, its <em>pin</em> here is its value, whatever the heap says. Immutable.
 */
public final class Links {
  /** No links. */
  public static final Links NONE = new Links(List.of());

  private record Link(Stealing holder, WordValue pin) {}

  private final List<Link> links;

  private Links(List<Link> links) {
    this.links = links;
  }

  /** Tells whether there is no link. */
  public boolean isEmpty() {
    return this == NONE || links.isEmpty();
  }

  /** Returns the word's current value: its pin if it has one, and otherwise the heap's. */
  public WordValue read(Object base, long address) {
    for (Link link : links) {
      if (link.pin.isAt(base, address)) {
        return link.pin;
      }
    }
    return WordValue.load(base, address);
  }

  /** Returns the pins of the words that this thread has links on. */
  public List<WordValue> heldBy(Stealing holder) {
    List<WordValue> pins = new ArrayList<>();
    for (Link link : links) {
      if (link.holder == holder) {
        pins.add(link.pin);
      }
    }
    return pins;
  }

  /** Returns each thread that has a link, once. */
  public List<Stealing> holders() {
    return links.stream().map(Link::holder).distinct().toList();
  }

  /** Returns each linked word's pin, once. */
  public List<WordValue> pins() {
    List<WordValue> pins = new ArrayList<>();
    for (Link link : links) {
      if (find(pins, link.pin) == null) {
        pins.add(link.pin);
      }
    }
    return pins;
  }

  /** Pins these values, for those of the words that have links. */
  public Links repinned(List<WordValue> values) {
    List<Link> result = new ArrayList<>();
    for (Link link : links) {
      WordValue value = find(values, link.pin);
      result.add(value == null ? link : new Link(link.holder, value));
    }
    return new Links(result);
  }

  /** Gives the thread a link on each of the words, and pins these values. */
  public Links with(Stealing holder, List<WordValue> values) {
    List<Link> result = new ArrayList<>(repinned(values).links);
    List<WordValue> held = heldBy(holder);
    for (WordValue value : values) {
      if (find(held, value) == null) {
        result.add(new Link(holder, value));
      }
    }
    return new Links(result);
  }

  /** Drops all of the thread's links. */
  public Links without(Stealing holder) {
    List<Link> result = new ArrayList<>();
    for (Link link : links) {
      if (link.holder != holder) {
        result.add(link);
      }
    }
    return new Links(result);
  }

  static @Nullable WordValue find(List<WordValue> values, WordValue word) {
    for (WordValue value : values) {
      if (value.isSameWord(word)) {
        return value;
      }
    }
    return null;
  }
}
