package dev.tacit.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.bench.synflood.AnchorSynTable;
import dev.tacit.bench.synflood.PlainSynTable;
import dev.tacit.bench.synflood.SynTable;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AnchorSynTableTest {
  @Test
  void alertsAndEvictsAsTheSequentialTableDoes() {
    int[] hosts =
        IntStream.iterate(1, host -> host + 1)
            .filter(host -> SynTable.bucketOf(host) == 0)
            .limit(SynTable.HOSTS_PER_BUCKET + 2)
            .toArray();
    SynTable plain = new PlainSynTable();
    SynTable anchored = new AnchorSynTable();
    Random random = new Random(1);
    int alerts = 0;
    for (int time = 1; time < 20_000; time++) {
      int host = hosts[random.nextInt(random.nextInt(50) == 0 ? hosts.length : 3)];
      int source = random.nextInt(-40, 40);
      boolean alert = plain.count(host, source, time);
      assertThat(anchored.count(host, source, time)).isEqualTo(alert);
      alerts += alert ? 1 : 0;
    }

    assertThat(alerts).isPositive();
    assertThat(anchored.contents()).isEqualTo(plain.contents());
  }

  /** All threads send the same requests in the same order, so they race for every place. */
  @Test
  void racingThreadsCountEachHostAndSourceOnce() {
    SynTable plain = new PlainSynTable();
    Consumer<SynTable> traffic =
        table -> {
          for (int host = 1; host <= 2000; host++) {
            for (int source = 1; source < SynTable.THRESHOLD; source++) {
              assertThat(table.count(host, source, 1)).isFalse();
            }
          }
        };
    traffic.accept(plain);
    for (int round = 0; round < 5; round++) {
      SynTable anchored = new AnchorSynTable();
      Crowd.run(4, thread -> traffic.accept(anchored));
      assertThat(anchored.contents()).isEqualTo(plain.contents());
    }
  }
}
