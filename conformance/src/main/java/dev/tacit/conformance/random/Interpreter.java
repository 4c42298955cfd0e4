package dev.tacit.conformance.random;

import dev.tacit.conformance.random.Statement.Apply;
import dev.tacit.conformance.random.Statement.Block;
import dev.tacit.conformance.random.Statement.Ending;
import dev.tacit.conformance.random.Statement.Thrown;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;

/**
 * Runs statements, and folds all that they read into a digest. Its two subclasses differ in what a
 * block is: a transaction, or plain code whose undo is a replay of the steps that still stand.
 */
abstract class Interpreter {
  World world = new World();

  /** Runs the body as a block that an exception undoes. */
  abstract long block(LongSupplier body);

  /** Runs the body as a branch that then retries, and returns zero. */
  abstract long retriedBranch(LongSupplier body);

  abstract void goIrrevocable();

  long apply(Apply step) {
    return step.operation().apply(world, step.index(), step.value());
  }

  final long run(List<Statement> statements) {
    long digest = 1;
    for (Statement statement : statements) {
      digest *= 31;
      if (statement instanceof Apply step) {
        digest += apply(step);
      } else if (statement instanceof Block block) {
        digest += run(block);
      } else {
        goIrrevocable();
      }
    }
    return digest;
  }

  private long run(Block block) {
    return switch (block.ending()) {
      case RETURNS -> block(() -> run(block.body()));
      case RETRIES -> retriedBranch(() -> run(block.body()));
      case GUARDED, THROWS -> guarded(() -> end(block, run(block.body())));
    };
  }

  static long end(Block block, long digest) {
    if (block.ending() == Ending.THROWS) {
      throw new Thrown(digest);
    }
    return digest;
  }

  final long guarded(LongSupplier body) {
    try {
      return block(body);
    } catch (Thrown thrown) {
      return ~thrown.seen();
    } catch (RuntimeException natural) {
      return natural.getClass().getName().hashCode();
    }
  }

  /** Runs blocks as transactions. */
  static final class Transactional extends Interpreter {
    @Override
    @Atomic
    long block(LongSupplier body) {
      return body.getAsLong();
    }

    @Override
    long retriedBranch(LongSupplier body) {
      return Stm.orElse(
          () -> {
            long digest = body.getAsLong();
            Stm.retry();
            return digest;
          },
          () -> 0L);
    }

    @Override
    void goIrrevocable() {
      Stm.irrevocable();
    }

    /** Runs an outermost block, whose first attempt may be dropped on purpose. */
    long transaction(Block transaction, boolean dropFirstAttempt) {
      return guarded(
          () -> {
            long digest = run(transaction.body());
            if (dropFirstAttempt) {
              Stm.retryFor(Duration.ofNanos(1));
            }
            return end(transaction, digest);
          });
    }
  }

  /** The oracle, which uses no part of Tacit. */
  static final class Plain extends Interpreter {
    private final List<Apply> history = new ArrayList<>();
    private boolean irrevocable;

    @Override
    long apply(Apply step) {
      history.add(step);
      return super.apply(step);
    }

    @Override
    long block(LongSupplier body) {
      int start = history.size();
      try {
        return body.getAsLong();
      } catch (RuntimeException e) {
        rewind(start);
        throw e;
      }
    }

    @Override
    long retriedBranch(LongSupplier body) {
      int start = history.size();
      block(body);
      rewind(start);
      if (irrevocable) {
        throw new IllegalStateException("retry in an irrevocable transaction");
      }
      return 0;
    }

    private void rewind(int steps) {
      history.subList(steps, history.size()).clear();
      world = new World();
      history.forEach(super::apply);
    }

    @Override
    void goIrrevocable() {
      irrevocable = true;
    }

    boolean wentIrrevocable() {
      return irrevocable;
    }

    long transaction(Block transaction) {
      irrevocable = false;
      return guarded(() -> end(transaction, run(transaction.body())));
    }
  }
}
