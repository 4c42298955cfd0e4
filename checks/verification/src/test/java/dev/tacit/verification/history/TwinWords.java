package dev.tacit.verification.history;

import dev.tacit.verification.stage.Twin;

/**
 * Recorded words under generated code, laid out as {@link ExplicitWords} are. The last stands for a
 * volatile field.
 */
public final class TwinWords {
  private final long[] array;
  private final int volatileWord;
  private final History history;

  /** Makes this many words. */
  public TwinWords(int words) {
    this.array = new long[words * ExplicitWords.APART];
    this.volatileWord = words - 1;
    this.history = new History(words, word -> array[word * ExplicitWords.APART]);
  }

  /** Returns a new thread's way to the words. It makes the detour after each access. */
  public Client client(Twin twin, Runnable detour) {
    return new TwinClient(twin, detour);
  }

  /** Fails unless all that the clients did is opaque, and the heap holds its outcome. */
  public void check() {
    history.check();
  }

  private final class TwinClient extends Client {
    private final Twin twin;
    private final Runnable detour;

    TwinClient(Twin twin, Runnable detour) {
      super(history);
      this.twin = twin;
      this.detour = detour;
    }

    @Override
    void atomically(Runnable block) {
      twin.atomic(block);
    }

    @Override
    void inSnapshot(Runnable block) {
      twin.snapshot(block);
    }

    @Override
    long load(int word) {
      int index = word * ExplicitWords.APART;
      return word == volatileWord ? twin.loadVolatile(array, index) : twin.load(array, index);
    }

    @Override
    void store(int word, long value) {
      if (word == volatileWord) {
        twin.storeVolatile(array, word * ExplicitWords.APART, value);
      } else {
        twin.store(array, word * ExplicitWords.APART, value);
      }
    }

    @Override
    void note(Event event) {
      record(event);
      if (event.kind() == Event.Kind.READ || event.kind() == Event.Kind.WRITE) {
        detour.run();
      }
    }
  }
}
