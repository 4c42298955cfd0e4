package dev.tacit.bench.apps;

import dev.tacit.bench.Job;
import dev.tacit.bench.apps.Board.Net;
import dev.tacit.bench.apps.Board.Point;
import dev.tacit.stm.Atomic;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Lays tracks on a circuit board of two layers, in the manner of Lee-TM. A transaction clears its
 * thread's grid of distances, spreads a wave over the shared board, and claims a shortest route.
 */
public final class LeeRouting implements Job {
  private static final int SIDE = 300;
  private static final int LAYERS = 2;
  private static final int MAX_SPAN = 30;

  private final Board board;
  private final List<Router> routers;
  private final Mutex mutex;

  public LeeRouting(Mutex mutex, int threads, int nets) {
    this.mutex = mutex;
    board = new Board(SIDE, SIDE, LAYERS, nets, MAX_SPAN);
    routers = Stream.generate(Router::new).limit(threads).toList();
  }

  @Override
  public void work(int thread) {
    board.layAll(mutex, routers.get(thread)::lay);
  }

  @Override
  public void check() {
    board.check();
  }

  /** One thread's working storage, which serves all its nets. */
  private final class Router {
    private final int[][][] distances = board.newGrid();
    private List<Point> front = new ArrayList<>();
    private List<Point> nextFront = new ArrayList<>();

    @Atomic
    List<Point> lay(Net net) {
      for (int x = 0; x < SIDE; x++) {
        for (int y = 0; y < SIDE; y++) {
          for (int z = 0; z < LAYERS; z++) {
            distances[x][y][z] = Board.UNREACHED;
          }
        }
      }
      net.from().set(distances, 1);
      front.clear();
      front.add(net.from());
      while (!front.isEmpty() && net.to().get(distances) == Board.UNREACHED) {
        advance(net);
      }
      return board.claim(net, distances);
    }

    private void advance(Net net) {
      nextFront.clear();
      for (Point here : front) {
        for (Point step : Board.STEPS) {
          Point next = here.plus(step);
          if (next.isIn(distances)
              && next.get(distances) == Board.UNREACHED
              && board.isOpenTo(net, next)) {
            next.set(distances, here.get(distances) + 1);
            nextFront.add(next);
          }
        }
      }
      List<Point> spent = front;
      front = nextFront;
      nextFront = spent;
    }
  }
}
