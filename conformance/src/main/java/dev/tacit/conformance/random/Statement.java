package dev.tacit.conformance.random;

import java.util.List;

/** A part of a random transaction. */
sealed interface Statement {
  /** One operation on the world. */
  record Apply(Operation operation, int index, long value) implements Statement {}

  /** A nested block. */
  record Block(Ending ending, List<Statement> body) implements Statement {}

  /** A call of {@code Stm.irrevocable}. */
  record GoIrrevocable() implements Statement {}

  /** What happens at the end of a block's body, and around the block. */
  enum Ending {
    /** It returns. An exception from its body passes on to the block around it. */
    RETURNS,
    /** It returns. An exception from its body is caught just outside it. */
    GUARDED,
    /** It throws a {@link Thrown}, which is caught just outside it. */
    THROWS,
    /** It is the first branch of an {@code orElse}, and retries. */
    RETRIES
  }

  /** An exception that carries out what its block saw, in objects that the block made. */
  final class Thrown extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final long[] seen = new long[1];

    Thrown(long digest) {
      seen[0] = digest;
    }

    long seen() {
      return seen[0];
    }
  }
}
