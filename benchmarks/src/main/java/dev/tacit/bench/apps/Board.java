package dev.tacit.bench.apps;

import static dev.tacit.bench.Invariants.require;
import static dev.tacit.bench.Invariants.requireEqual;
import static java.util.Objects.requireNonNull;

import dev.tacit.stm.Atomic;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A grid in three dimensions, the pairs of cells to join in it, and the tracks that join them. */
final class Board {
  /** In a grid of distances, a cell that the wave has not reached. The start is at 1. */
  static final int UNREACHED = 0;

  static final int FREE = 0;

  static final List<Point> STEPS =
      List.of(
          new Point(1, 0, 0),
          new Point(-1, 0, 0),
          new Point(0, 1, 0),
          new Point(0, -1, 0),
          new Point(0, 0, 1),
          new Point(0, 0, -1));

  record Point(int x, int y, int z) {
    Point plus(Point step) {
      return new Point(x + step.x, y + step.y, z + step.z);
    }

    boolean isIn(int[][][] grid) {
      return x >= 0
          && x < grid.length
          && y >= 0
          && y < grid[x].length
          && z >= 0
          && z < grid[x][y].length;
    }

    int get(int[][][] grid) {
      return grid[x][y][z];
    }

    void set(int[][][] grid, int value) {
      grid[x][y][z] = value;
    }
  }

  record Net(int id, Point from, Point to) {}

  /** The id of the net that owns each cell, or {@link #FREE}. */
  final int[][][] owners;

  private final List<Net> nets = new ArrayList<>();
  private final Queue<Net> waiting = new ArrayDeque<>();
  private final Map<Integer, List<Point>> tracks = new HashMap<>();

  /** A net's ends are at most {@code span} apart in each dimension. */
  Board(int sizeX, int sizeY, int sizeZ, int netCount, int span) {
    owners = new int[sizeX][sizeY][sizeZ];
    SplittableRandom random = new SplittableRandom(1);
    while (nets.size() < netCount) {
      Point from = new Point(random.nextInt(sizeX), random.nextInt(sizeY), random.nextInt(sizeZ));
      Point to =
          new Point(
              near(from.x, span, sizeX, random),
              near(from.y, span, sizeY, random),
              near(from.z, span, sizeZ, random));
      if (!from.equals(to) && from.get(owners) == FREE && to.get(owners) == FREE) {
        Net net = new Net(nets.size() + 1, from, to);
        from.set(owners, net.id);
        to.set(owners, net.id);
        nets.add(net);
      }
    }
    waiting.addAll(nets);
  }

  private static int near(int centre, int span, int size, SplittableRandom random) {
    return random.nextInt(Math.max(0, centre - span), Math.min(size, centre + span + 1));
  }

  int[][][] newGrid() {
    return new int[owners.length][owners[0].length][owners[0][0].length];
  }

  /** Takes nets until none is left, and has an atomic method lay each. */
  void layAll(Mutex mutex, Function<Net, List<Point>> lay) {
    while (true) {
      Net net = mutex.guard(this::nextNet);
      if (net == null) {
        return;
      }
      List<Point> track = mutex.guard(() -> lay.apply(net));
      mutex.run(() -> file(net, track));
    }
  }

  @Atomic
  private @Nullable Net nextNet() {
    return waiting.poll();
  }

  @Atomic
  private void file(Net net, List<Point> track) {
    tracks.put(net.id, track);
  }

  boolean isOpenTo(Net net, Point point) {
    return point.get(owners) == FREE || point.equals(net.to);
  }

  /** Walks down the distances from the net's end, and takes those cells. None if unreached. */
  List<Point> claim(Net net, int[][][] distances) {
    List<Point> track = new ArrayList<>();
    Point here = net.to;
    for (int distance = here.get(distances); distance > UNREACHED; distance--) {
      here.set(owners, net.id);
      track.add(here);
      for (Point step : STEPS) {
        Point next = here.plus(step);
        if (next.isIn(distances) && next.get(distances) == distance - 1) {
          here = next;
          break;
        }
      }
    }
    return track;
  }

  void check() {
    requireEqual(nets.size(), tracks.size(), "the number of nets tried");
    long owned = 0;
    for (Net net : nets) {
      List<Point> track = requireNonNull(tracks.get(net.id));
      if (track.isEmpty()) {
        require(isWalledIn(net), "a net is left out only if it is walled in");
        owned += 2;
      } else {
        checkJoins(net, track);
        owned += track.size();
      }
    }
    long taken =
        Stream.of(owners)
            .flatMap(Stream::of)
            .flatMapToInt(IntStream::of)
            .filter(id -> id != FREE)
            .count();
    requireEqual(owned, taken, "the number of cells taken");
  }

  private void checkJoins(Net net, List<Point> track) {
    for (int i = 1; i < track.size(); i++) {
      List<Point> neighbours = STEPS.stream().map(track.get(i - 1)::plus).toList();
      require(neighbours.contains(track.get(i)), "a track has no gaps");
    }
    require(
        track.get(0).equals(net.to) && track.get(track.size() - 1).equals(net.from),
        "a track joins its net's ends");
    require(track.stream().allMatch(cell -> cell.get(owners) == net.id), "no tracks cross");
  }

  /** Tracks are never taken up, so a net that was walled in at its turn still is. */
  private boolean isWalledIn(Net net) {
    int[][][] seen = newGrid();
    Queue<Point> wave = new ArrayDeque<>(List.of(net.from));
    for (Point here = wave.poll(); here != null; here = wave.poll()) {
      for (Point step : STEPS) {
        Point next = here.plus(step);
        if (next.isIn(seen) && next.get(seen) == UNREACHED && isOpenTo(net, next)) {
          next.set(seen, 1);
          wave.add(next);
        }
      }
    }
    return net.to.get(seen) == UNREACHED;
  }
}
