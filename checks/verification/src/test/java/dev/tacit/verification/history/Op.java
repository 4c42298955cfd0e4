package dev.tacit.verification.history;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** One statement of a transaction's body. Words hold few values, so old values keep returning. */
public record Op(Kind kind, int word, int argument, List<Op> body) {
  /** Words hold the values below this. */
  public static final int VALUES = 3;

  /** What a statement does. */
  public enum Kind {
    READ,
    /** Stores the argument, without reading. */
    WRITE,
    /** Adds the argument. */
    ADD,
    /** Stores one more than the word that the argument names. Two of these can skew. */
    DERIVE,
    /** Runs the body as a nested block, and catches its exception. */
    NEST,
    /** Runs the body as an alternative that then retries. */
    OR_ELSE,
    /** Retries for an instant, if the word holds the argument. */
    RETRY,
    THROW,
    IRREVOCABLE,
    /**
     * Runs the body as a snapshot. As a transaction's first statement it must be the only one, and
     * is the outermost block.
     */
    SNAPSHOT
  }

  public static Op read(int word) {
    return new Op(Kind.READ, word, 0, List.of());
  }

  public static Op write(int word, int value) {
    return new Op(Kind.WRITE, word, value, List.of());
  }

  public static Op add(int word, int amount) {
    return new Op(Kind.ADD, word, amount, List.of());
  }

  public static Op derive(int word, int source) {
    return new Op(Kind.DERIVE, word, source, List.of());
  }

  /** Alternates between two words, so that no entry repeats the last, and then reads a third. */
  public static List<Op> longRead(Random random, int words) {
    int last = random.nextInt(words);
    List<Op> body = new ArrayList<>();
    for (int read = 0; read < 9; read++) {
      body.add(read((last + 1 + read % 2) % words));
    }
    body.add(read(last));
    return body;
  }

  /** Returns a snapshot that reads every word, in a random order. */
  public static List<Op> snapshot(Random random, int words) {
    List<Op> reads = new ArrayList<>(IntStream.range(0, words).mapToObj(Op::read).toList());
    Collections.shuffle(reads, random);
    return List.of(new Op(Kind.SNAPSHOT, 0, 0, reads));
  }

  /** Returns a random body. One in {@code rarity} is irrevocable; none is if that is zero. */
  public static List<Op> randomBody(Random random, int words, int rarity) {
    boolean irrevocable = rarity > 0 && random.nextInt(rarity) == 0;
    return randomBlock(random, words, irrevocable, 0);
  }

  private static List<Op> randomBlock(Random random, int words, boolean irrevocable, int depth) {
    List<Op> ops = new ArrayList<>();
    boolean readOnly = random.nextInt(4) == 0;
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      int word = random.nextInt(words);
      ops.add(readOnly ? read(word) : randomOp(random, words, irrevocable, depth));
    }
    if (random.nextInt(depth == 0 ? 12 : 3) == 0) {
      ops.add(new Op(Kind.THROW, 0, 0, List.of()));
    }
    if (irrevocable && (depth == 0 || random.nextBoolean())) {
      ops.add(random.nextInt(ops.size() + 1), new Op(Kind.IRREVOCABLE, 0, 0, List.of()));
    }
    return List.copyOf(ops);
  }

  private static Op randomOp(Random random, int words, boolean irrevocable, int depth) {
    int word = random.nextInt(words);
    int choice = random.nextInt(depth < 2 ? 12 : 10);
    if (choice >= 10) {
      Kind kind = choice == 10 || irrevocable ? Kind.NEST : Kind.OR_ELSE;
      return new Op(kind, 0, 0, randomBlock(random, words, irrevocable, depth + 1));
    }
    return switch (choice) {
      case 0, 1 -> write(word, random.nextInt(VALUES));
      case 2, 3, 4 -> add(word, random.nextBoolean() ? 1 : -1);
      case 5, 6, 7 -> derive(word, random.nextInt(words));
      case 8 -> read(word);
      // Under an alternative, a retry could leave a nested block with no closing event.
      default ->
          irrevocable || depth > 1
              ? read(word)
              : new Op(Kind.RETRY, word, random.nextInt(VALUES), List.of());
    };
  }
}
