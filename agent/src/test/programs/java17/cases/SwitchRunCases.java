package cases;

import java.util.Arrays;

/**
 * Loops in switch expressions, which may start with operands on the stack, and switches in loops.
 */
public class SwitchRunCases {
  final int[] ints = new int[40];
  final long[] longs = new long[40];
  int choice = 1;

  public SwitchRunCases() {
    Arrays.fill(ints, 1);
    Arrays.fill(longs, 1);
  }

  private int fillAbove(long operand, int failingAt) {
    return (int)
        (operand
            + switch (choice) {
              case 1 -> {
                for (int i = 2; i < 30; i++) {
                  ints[i] = -100 / (failingAt - i);
                }
                yield ints[2];
              }
              default -> 0;
            });
  }

  public Object aLoopAboveAnOperand() {
    return fillAbove(5, 50);
  }

  public Object failsAboveAnOperand() {
    return fillAbove(5, 20);
  }

  public Object aLoopInTheValueOfARun() {
    for (int row = 0; row < 20; row++) {
      longs[row] =
          switch (row % 2) {
            case 0 -> {
              for (int i = 0; i < 15; i++) {
                ints[i] += 2;
              }
              yield ints[0];
            }
            default -> -1;
          };
    }
    return null;
  }

  public Object aSwitchChoosesTheArray() {
    int[] own = new int[40];
    for (int i = 0; i < 20; i++) {
      (switch (choice) {
                case 1 -> own;
                default -> ints;
              })
              [i] =
          -1;
    }
    return own[19];
  }

  public Object aSwitchSkipsStores() {
    for (int i = 0; i < 30; i++) {
      switch (i % 3) {
        case 0 -> ints[i] = -1;
        case 1 -> longs[i] = -1;
        default -> choice++;
      }
    }
    return null;
  }
}
