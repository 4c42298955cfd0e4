package dev.tacit.bench.apps;

import static dev.tacit.bench.Invariants.require;
import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Job;
import dev.tacit.stm.Atomic;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Network intrusion detection. Short transactions take a fragment from one queue and file it under
 * its flow. A complete flow is then joined up and searched for a signature, outside any
 * transaction.
 */
public final class Intruder implements Job {
  private static final String SIGNATURE = "ATTACK-SIGNATURE";
  private static final int FLOW_LENGTH = 64;
  private static final int MAX_FRAGMENTS = 8;

  private record Fragment(int flow, int index, int count, String text) {}

  private final Deque<Fragment> captured;
  private final Map<Integer, List<Fragment>> partialFlows = new HashMap<>();
  private final Set<Integer> planted = new HashSet<>();
  private final Queue<Integer> detected = new ConcurrentLinkedQueue<>();
  private final LongAdder charactersScanned = new LongAdder();
  private final Mutex mutex;
  private final int flows;

  public Intruder(Mutex mutex, int flows) {
    this.mutex = mutex;
    this.flows = flows;
    Random random = new Random(1);
    List<Fragment> fragments = new ArrayList<>();
    for (int flow = 0; flow < flows; flow++) {
      String text = newText(flow, random);
      int count = 1 + random.nextInt(MAX_FRAGMENTS);
      for (int i = 0; i < count; i++) {
        String part = text.substring(i * FLOW_LENGTH / count, (i + 1) * FLOW_LENGTH / count);
        fragments.add(new Fragment(flow, i, count, part));
      }
    }
    Collections.shuffle(fragments, random);
    captured = new ArrayDeque<>(fragments);
  }

  private String newText(int flow, Random random) {
    StringBuilder text = new StringBuilder();
    while (text.length() < FLOW_LENGTH) {
      text.append(Long.toHexString(random.nextLong()));
    }
    if (random.nextInt(10) == 0) {
      planted.add(flow);
      text.insert(random.nextInt(FLOW_LENGTH - SIGNATURE.length()), SIGNATURE);
    }
    return text.substring(0, FLOW_LENGTH);
  }

  @Override
  public void work(int thread) {
    while (true) {
      Fragment fragment = mutex.guard(this::capture);
      if (fragment == null) {
        return;
      }
      List<Fragment> flow = mutex.guard(() -> reassemble(fragment));
      if (flow != null) {
        scan(flow);
      }
    }
  }

  @Atomic
  private @Nullable Fragment capture() {
    return captured.poll();
  }

  /** Returns the flow's fragments if this one completes it. They are then the caller's own. */
  @Atomic
  private @Nullable List<Fragment> reassemble(Fragment fragment) {
    List<Fragment> flow = partialFlows.computeIfAbsent(fragment.flow, key -> new ArrayList<>());
    flow.add(fragment);
    return flow.size() == fragment.count ? partialFlows.remove(fragment.flow) : null;
  }

  private void scan(List<Fragment> flow) {
    flow.sort(Comparator.comparingInt(Fragment::index));
    String text = flow.stream().map(Fragment::text).collect(Collectors.joining());
    charactersScanned.add(text.length());
    if (text.contains(SIGNATURE)) {
      detected.add(flow.get(0).flow);
    }
  }

  @Override
  public void check() {
    requireEqual((long) flows * FLOW_LENGTH, charactersScanned.sum(), "the text scanned");
    require(partialFlows.isEmpty(), "no fragment is left over");
    requireEqual(planted.size(), detected.size(), "the number of attacks");
    require(planted.equals(new HashSet<>(detected)), "exactly the planted attacks are found");
  }
}
