package dev.tacit.conformance.random;

import static net.jqwik.api.RandomDistribution.uniform;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.SoloTurns;
import dev.tacit.conformance.random.Statement.Apply;
import dev.tacit.conformance.random.Statement.Block;
import dev.tacit.conformance.random.Statement.Ending;
import dev.tacit.conformance.random.Statement.GoIrrevocable;
import dev.tacit.stm.Stm;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;

/** Random transactions read, throw and leave behind just what plain execution does. */
class RandomTransactionTest {
  @Property(tries = 150, seed = "2005", edgeCases = EdgeCasesMode.NONE)
  void matchPlainExecution(@ForAll("programs") List<Block> program, @ForAll boolean dropAttempts) {
    Interpreter.Plain plain = new Interpreter.Plain();
    Interpreter.Transactional transactional = new Interpreter.Transactional();
    for (Block transaction : program) {
      SoloTurns.takeIfAsked();
      long irrevocables = Stm.stats().irrevocables();
      long expected = plain.transaction(transaction);
      long actual =
          transactional.transaction(transaction, dropAttempts && !plain.wentIrrevocable());

      assertThat(transactional.world.describe()).isEqualTo(plain.world.describe());
      assertThat(actual).as("the digest of what was read").isEqualTo(expected);
      assertThat(Stm.stats().irrevocables() - irrevocables)
          .as("irrevocable transactions")
          .isEqualTo(plain.wentIrrevocable() ? 1 : 0);
    }
  }

  @Provide
  Arbitrary<List<Block>> programs() {
    Arbitrary<Ending> endings = Arbitraries.of(Ending.RETURNS, Ending.GUARDED, Ending.THROWS);
    return blocks(endings, 3).list().ofMinSize(1).ofMaxSize(8).withSizeDistribution(uniform());
  }

  private static Arbitrary<Block> blocks(Arbitrary<Ending> endings, int depth) {
    Arbitrary<List<Statement>> bodies =
        statements(depth).list().ofMaxSize(12).withSizeDistribution(uniform());
    return Combinators.combine(endings, bodies).as(Block::new);
  }

  private static Arbitrary<Statement> statements(int depth) {
    Arbitrary<Statement> step =
        Combinators.combine(
                Arbitraries.of(Operation.class),
                Arbitraries.integers().between(0, World.SIZE - 1),
                Arbitraries.longs())
            .as(Apply::new);
    if (depth == 0) {
      return step;
    }
    return Arbitraries.frequencyOf(
        Tuple.of(80, step),
        Tuple.of(16, blocks(Arbitraries.of(Ending.class), depth - 1)),
        Tuple.of(1, Arbitraries.just(new GoIrrevocable())));
  }
}
