package dev.tacit.bench.apps;

import dev.tacit.bench.Job;
import dev.tacit.bench.apps.Board.Net;
import dev.tacit.bench.apps.Board.Point;
import dev.tacit.stm.Atomic;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.stream.Stream;

/**
 * Finds long paths through a maze of three floors. A transaction copies the whole maze into its
 * thread's grid, searches the copy, and claims a shortest path.
 */
public final class Labyrinth implements Job {
  private static final int FLOORS = 3;
  private static final int SIDE = 192;
  private static final int WALL = -1;

  private final Board maze;
  private final List<Explorer> explorers;
  private final Mutex mutex;

  public Labyrinth(Mutex mutex, int threads, int paths) {
    this.mutex = mutex;
    maze = new Board(FLOORS, SIDE, SIDE, paths, SIDE);
    explorers = Stream.generate(Explorer::new).limit(threads).toList();
  }

  @Override
  public void work(int thread) {
    maze.layAll(mutex, explorers.get(thread)::lay);
  }

  @Override
  public void check() {
    maze.check();
  }

  /** One thread's working storage, which serves all its paths. */
  private final class Explorer {
    private final int[][][] copy = maze.newGrid();
    private final Queue<Point> wave = new ArrayDeque<>();

    @Atomic
    List<Point> lay(Net net) {
      for (int floor = 0; floor < FLOORS; floor++) {
        for (int y = 0; y < SIDE; y++) {
          for (int z = 0; z < SIDE; z++) {
            copy[floor][y][z] = maze.owners[floor][y][z] == Board.FREE ? Board.UNREACHED : WALL;
          }
        }
      }
      net.from().set(copy, 1);
      net.to().set(copy, Board.UNREACHED);
      wave.clear();
      wave.add(net.from());
      while (!wave.isEmpty() && net.to().get(copy) == Board.UNREACHED) {
        spreadFrom(wave.remove());
      }
      return maze.claim(net, copy);
    }

    private void spreadFrom(Point here) {
      for (Point step : Board.STEPS) {
        Point next = here.plus(step);
        if (next.isIn(copy) && next.get(copy) == Board.UNREACHED) {
          next.set(copy, here.get(copy) + 1);
          wave.add(next);
        }
      }
    }
  }
}
