package dev.tacit.bench.apps;

import static dev.tacit.bench.Invariants.require;
import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Dice;
import dev.tacit.bench.Job;
import dev.tacit.bench.apps.CountTree.Condition;
import dev.tacit.stm.Atomic;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Learns a Bayesian network by hill climbing. A short transaction adds the most promising edge if
 * it closes no cycle, and a long one then scores every further parent for that variable.
 */
public final class Bayes implements Job {
  private static final int VARIABLES = 24;
  private static final int MAX_PARENTS = 4;

  /** Scores are whole numbers of these parts of a nat, so that their sum is exact in any order. */
  private static final int PARTS = 1000;

  private static final class Variable {
    final int id;
    final List<Variable> parents = new ArrayList<>();

    Variable(int id) {
      this.id = id;
    }
  }

  private record Edge(Variable parent, Variable child, long gain) {}

  private final List<Variable> network =
      IntStream.range(0, VARIABLES).mapToObj(Variable::new).toList();
  private final Queue<Edge> proposals =
      new PriorityQueue<>(Comparator.comparingLong(Edge::gain).reversed());
  private final CountTree data = new CountTree();
  private final Mutex mutex;
  private final int threads;
  private final int records;
  private long gained;

  /** In the records, each variable mostly follows the majority of three earlier ones. */
  public Bayes(Mutex mutex, int threads, int records) {
    this.mutex = mutex;
    this.threads = threads;
    this.records = records;
    SplittableRandom random = new SplittableRandom(1);
    int[] values = new int[VARIABLES];
    for (int i = 0; i < records; i++) {
      for (int id = 0; id < VARIABLES; id++) {
        int votes = 0;
        for (int cause = 0; cause < 3; cause++) {
          votes += values[Dice.pick(Dice.roll(id), cause, id)];
        }
        values[id] = id < 8 || random.nextInt(4) == 0 ? random.nextInt(2) : votes / 2;
      }
      data.add(values);
    }
  }

  @Override
  public void work(int thread) {
    Learner learner = new Learner();
    for (int id = thread; id < VARIABLES; id += threads) {
      Variable child = network.get(id);
      mutex.run(() -> learner.propose(child));
    }
    while (true) {
      Edge edge = mutex.guard(this::takeBest);
      if (edge == null) {
        return;
      }
      mutex.run(() -> learner.adopt(edge));
      mutex.run(() -> learner.propose(edge.child));
    }
  }

  @Atomic
  private @Nullable Edge takeBest() {
    return proposals.poll();
  }

  /** Edges are never removed, so one that would have closed a cycle still would. */
  @Override
  public void check() {
    Learner learner = new Learner();
    long total = 0;
    for (Variable child : network) {
      require(
          child.parents.stream().noneMatch(parent -> learner.descends(parent, child)),
          "the network has no cycle");
      require(Set.copyOf(child.parents).size() == child.parents.size(), "no edge is added twice");
      require(learner.bestEdge(child) == null, "no further edge improves the network");
      total += learner.score(child, child.parents) - learner.score(child, List.of());
    }
    requireEqual(total, gained, "the gain in score");
  }

  /** One thread's working storage, which serves all its searches. */
  private final class Learner {
    private final boolean[] visited = new boolean[VARIABLES];
    private final Queue<Variable> toVisit = new ArrayDeque<>();
    private final List<Variable> trial = new ArrayList<>();
    private final List<Condition> query = new ArrayList<>();
    private final int[] counts = new int[2];

    @Atomic
    void adopt(Edge edge) {
      if (!descends(edge.parent, edge.child)) {
        edge.child.parents.add(edge.parent);
        gained += edge.gain;
      }
    }

    @Atomic
    void propose(Variable child) {
      Edge best = bestEdge(child);
      if (best != null) {
        proposals.add(best);
      }
    }

    @Nullable Edge bestEdge(Variable child) {
      if (child.parents.size() == MAX_PARENTS) {
        return null;
      }
      long present = score(child, child.parents);
      Edge best = null;
      for (Variable parent : network) {
        if (!child.parents.contains(parent) && !descends(parent, child)) {
          trial.clear();
          trial.addAll(child.parents);
          trial.add(parent);
          long gain = score(child, trial) - present;
          if (gain > (best == null ? 0 : best.gain)) {
            best = new Edge(parent, child, gain);
          }
        }
      }
      return best;
    }

    /** A variable descends from itself. */
    boolean descends(Variable variable, Variable ancestor) {
      Arrays.fill(visited, false);
      toVisit.clear();
      toVisit.add(variable);
      while (!toVisit.isEmpty()) {
        Variable here = toVisit.remove();
        if (!visited[here.id]) {
          visited[here.id] = true;
          toVisit.addAll(here.parents);
        }
      }
      return visited[ancestor.id];
    }

    /** Returns the child's log-likelihood given these parents, less one for each parameter. */
    long score(Variable child, List<Variable> parents) {
      Condition own = new Condition(child.id);
      List<Condition> given = new ArrayList<>();
      for (Variable parent : parents) {
        given.add(new Condition(parent.id));
      }
      query.clear();
      query.add(own);
      query.addAll(given);
      query.sort(Comparator.comparingInt(condition -> condition.variable));
      long score = 0;
      for (int values = 0; values < 1 << given.size(); values++) {
        for (int i = 0; i < given.size(); i++) {
          given.get(i).value = (values >> i) & 1;
        }
        for (own.value = 0; own.value < counts.length; own.value++) {
          counts[own.value] = data.count(query);
        }
        score += entropyTerm(counts[0]) + entropyTerm(counts[1]);
        score -= entropyTerm(counts[0] + counts[1]) + PARTS;
      }
      return score;
    }

    private long entropyTerm(int count) {
      return count == 0 ? 0 : Math.round(count * Math.log((double) count / records) * PARTS);
    }
  }
}
