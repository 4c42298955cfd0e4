package dev.tacit.bench.apps;

import static dev.tacit.bench.Invariants.require;
import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Job;
import dev.tacit.stm.Atomic;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * Lays tracks on a circuit board of two layers. Each transaction finds one shortest route by Lee's
 * breadth-first wave, which reads thousands of cells, and then claims the few dozen on the route.
 */
public final class LeeRouting implements Job {
  private static final int SIDE = 512;
  private static final int LAYERS = 2;
  private static final int MAX_SPAN = 32;

  /** How far a track may stray outside the rectangle that its pads span. */
  private static final int MARGIN = 12;

  /** Four in the layer, and one to the other. */
  private static final int MOVES = 5;

  /** Two pads to join. They go through both layers. */
  private record Net(int id, int fromX, int fromY, int toX, int toY) {}

  /** The net that owns each cell, or zero. */
  private final int[] board = new int[SIDE * SIDE * LAYERS];

  private final List<Net> nets = new ArrayList<>();
  private final int[][] tracks;
  private final AtomicInteger nextNet = new AtomicInteger();
  private final Mutex mutex;

  public LeeRouting(Mutex mutex, int netCount) {
    this.mutex = mutex;
    this.tracks = new int[netCount][];
    SplittableRandom random = new SplittableRandom(1);
    int border = MAX_SPAN + MARGIN;
    while (nets.size() < netCount) {
      int x = random.nextInt(border, SIDE - border);
      int y = random.nextInt(border, SIDE - border);
      int toX = x + random.nextInt(1, MAX_SPAN);
      int toY = y + random.nextInt(-MAX_SPAN, MAX_SPAN);
      if (board[cell(x, y, 0)] == 0 && board[cell(toX, toY, 0)] == 0) {
        Net net = new Net(nets.size() + 1, x, y, toX, toY);
        nets.add(net);
        pads(net).forEach(pad -> board[pad] = net.id);
      }
    }
  }

  private static int cell(int x, int y, int layer) {
    return (y * SIDE + x) * LAYERS + layer;
  }

  private static IntStream pads(Net net) {
    return IntStream.of(cell(net.fromX, net.fromY, 0), cell(net.toX, net.toY, 0))
        .flatMap(top -> IntStream.of(top, top + 1));
  }

  @Override
  public void work(int thread) {
    for (int i = nextNet.getAndIncrement(); i < nets.size(); i = nextNet.getAndIncrement()) {
      Net net = nets.get(i);
      tracks[i] = mutex.guard(() -> lay(net));
    }
  }

  @Atomic
  private int[] lay(Net net) {
    int[] track = route(net);
    for (int cell : track) {
      board[cell] = net.id;
    }
    return track;
  }

  /** Returns the cells of a shortest route, or none if the net is walled in. */
  private int[] route(Net net) {
    int left = net.fromX - MARGIN;
    int top = Math.min(net.fromY, net.toY) - MARGIN;
    int width = net.toX + MARGIN - left;
    int height = Math.max(net.fromY, net.toY) + MARGIN - top;
    boolean[] reached = new boolean[width * height * LAYERS];
    int[] wave = new int[reached.length + 1];
    int[] cameFrom = new int[wave.length];
    int goal = cell(net.toX, net.toY, 0);
    int size = 0;
    wave[size++] = cell(net.fromX, net.fromY, 0);
    for (int head = 0; head < size; head++) {
      int here = wave[head];
      if (here == goal) {
        return traceBack(wave, cameFrom, head);
      }
      for (int move = 0; move < MOVES; move++) {
        int next = neighbour(here, move);
        int x = next / LAYERS % SIDE - left;
        int y = next / LAYERS / SIDE - top;
        int local = (y * width + x) * LAYERS + next % LAYERS;
        if (x >= 0 && x < width && y >= 0 && y < height && !reached[local]) {
          reached[local] = true;
          int owner = board[next];
          if (owner == 0 || owner == net.id) {
            cameFrom[size] = head;
            wave[size++] = next;
          }
        }
      }
    }
    return new int[0];
  }

  private static int neighbour(int cell, int move) {
    return switch (move) {
      case 0 -> cell + LAYERS;
      case 1 -> cell - LAYERS;
      case 2 -> cell + SIDE * LAYERS;
      case 3 -> cell - SIDE * LAYERS;
      default -> cell ^ 1;
    };
  }

  private static int[] traceBack(int[] wave, int[] cameFrom, int last) {
    int length = 1;
    for (int step = last; step != 0; step = cameFrom[step]) {
      length++;
    }
    int[] track = new int[length];
    for (int step = last; length > 0; step = cameFrom[step]) {
      track[--length] = wave[step];
    }
    return track;
  }

  @Override
  public void check() {
    long owned = 0;
    for (Net net : nets) {
      int[] track = tracks[net.id - 1];
      require(track != null, "every net was tried");
      if (track.length == 0) {
        require(route(net).length == 0, "a net is left out only if it is walled in");
      } else {
        checkJoins(net, track);
      }
      int[] cells = IntStream.concat(pads(net), IntStream.of(track)).distinct().toArray();
      require(IntStream.of(cells).allMatch(cell -> board[cell] == net.id), "no tracks cross");
      owned += cells.length;
    }
    requireEqual(owned, IntStream.of(board).filter(id -> id != 0).count(), "the copper laid");
  }

  private static void checkJoins(Net net, int[] track) {
    requireEqual(cell(net.fromX, net.fromY, 0), track[0], "a track's start");
    requireEqual(cell(net.toX, net.toY, 0), track[track.length - 1], "a track's end");
    for (int i = 1; i < track.length; i++) {
      int gap = Math.abs(track[i] - track[i - 1]);
      require(
          gap == LAYERS || gap == SIDE * LAYERS || track[i] == (track[i - 1] ^ 1),
          "a track has no gaps");
    }
  }
}
