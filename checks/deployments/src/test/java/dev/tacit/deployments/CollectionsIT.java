package dev.tacit.deployments;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.testing.AbstractTester;
import dev.tacit.deployments.collections.LibraryCollections;
import dev.tacit.deployments.collections.TestlibRun;
import java.util.List;
import junit.framework.TestCase;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Tag;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.commons.GeneratorAdapter;

/** Collections that were written with no thought of transactions, run with none irrevocable. */
@Tag(Matrix.LONG)
class CollectionsIT {
  @OnEachSetup
  void guavaAndFastutilCommitAndRollBack(Setup setup) throws Exception {
    List<String> passed =
        setup
            .withAgent("irrevocable=refuse")
            .classPath(Jars.GUAVA, Jars.GUAVA_FAILURE_ACCESS, Jars.FASTUTIL)
            .run(LibraryCollections.class, Matrix.SEED)
            .lines();

    assertThat(passed).hasSize(24).contains("HashBiMap", "Int2IntOpenHashMap");
  }

  @OnEachSetup
  void testlibPassesInTransactions(Setup setup) throws Exception {
    List<String> report =
        setup
            .withAgent("irrevocable=refuse", "nontransactional=" + TestlibRun.TESTERS_OWN_STATE)
            .flags(Launch.THRIFTY)
            .classPath(
                Jars.GUAVA,
                Jars.of(AbstractTester.class),
                Jars.of(TestCase.class),
                Jars.of(NullMarked.class),
                Jars.of(ClassWriter.class),
                Jars.of(GeneratorAdapter.class))
            .run(TestlibRun.class, Matrix.share(10), Matrix.SEED)
            .lines();

    System.out.println("testlib on " + setup + ": " + report);
    assertThat(report)
        .allMatch(line -> line.matches("\\w+: [1-9]\\d* tests, [1-9]\\d* commits"))
        .map(line -> line.substring(0, line.indexOf(':')))
        .containsExactly(
            "ArrayList",
            "LinkedList",
            "ArrayDeque",
            "PriorityQueue",
            "HashMap",
            "LinkedHashMap",
            "TreeMap",
            "HashSet",
            "TreeSet");
  }
}
