package cases;

import dev.tacit.stm.NonTransactional;
import java.lang.reflect.Array;
import java.util.*;
import java.util.Arrays;
import java.util.Collections;

public class MemoryCases {
  static boolean sz;
  static char sc;
  static long sj;
  static float sf;
  static double sd;
  static String sl;

  boolean z;
  byte b = -3;
  char c = '\uffee';
  short s = -300;
  int i = 7;
  long j = 1L << 40;
  float f = 1.5f;
  double d = -0.0;
  volatile long vj;
  volatile Object vl = "old";
  final boolean[] zs = {true, false, true};
  final byte[] bs = {-1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17};
  final char[] cs = {'a', '\uffff', 'c', 'd', 'e', 'f', 'g', 'h', 'i'};
  final short[] ss = {-1, 2, 3};
  final int[] is = {5, 4, 3, 2, 1};
  final long[] js = {-1, 2, 3};
  final float[] fs = {Float.NaN, 2, 3};
  final double[] ds = {1e300, 2, 3};
  final String[] ls = {"a", "b", null};
  final int[][] grid = {{1, 2}, {3, 4}};
  final Cell cell = new Cell();
  Cell none;
  int[] noInts;

  static class Cell implements Cloneable {
    int value = 1;
    double weight;
    Object next;

    Cell copy() throws CloneNotSupportedException {
      return (Cell) clone();
    }

    @Override
    public String toString() {
      return value + "/" + weight + "/" + next;
    }
  }

  public MemoryCases() {
    resetStatics();
  }

  @NonTransactional // so that a snapshot can make an instance
  private static void resetStatics() {
    sz = false;
    sc = 'x';
    sj = 5;
    sf = 1;
    sd = 2;
    sl = "s";
  }

  public Object fieldsOfEveryType() {
    z = !z;
    b -= 127;
    c += 3;
    s *= 200;
    i <<= 29;
    j -= 1L << 50;
    f /= 0;
    d = 1 / d;
    return "" + z + b + (int) c + s + i + j + f + d;
  }

  public Object staticFields() {
    sz ^= true;
    sc--;
    sj *= -77777777777L;
    sf -= 0.25f;
    sd /= 3;
    sl += sc;
    return sl + sz + sj + sf + sd;
  }

  public Object volatileFields() {
    vj += 1L << 33;
    vl = vl + "er";
    return vl + " " + vj;
  }

  public Object elementsOfEveryType() {
    zs[1] = zs[0];
    bs[1] += bs[0] * 100;
    cs[0] = (char) (cs[1] - 1);
    ss[2] = (short) (ss[0] * 30000);
    is[4] += is[0];
    js[1] ^= js[0];
    fs[1] = fs[0];
    ds[2] *= ds[0];
    ls[2] = ls[0] + ls[1];
    grid[1][0] += grid[0][1];
    return new Object[] {zs[1], bs[1], (int) cs[0], ss[2], is[4], js[1], fs[1], ds[2], ls[2]};
  }

  public Object lengths() {
    return zs.length + bs.length + cs.length + ss.length + js.length + fs.length + ds.length;
  }

  public Object newArrays() {
    long[][][] cube = new long[2][3][];
    cube[1][2] = new long[] {j, i};
    char[][] text = new char[2][2];
    text[1][0] = 'o';
    text[1][1] = 'k';
    return new Object[] {cube, new String(text[1])};
  }

  public Object copiesHoldPendingWrites() {
    is[1] = 99;
    ls[0] = "new";
    int[] copy = new int[5];
    System.arraycopy(is, 0, copy, 1, 3);
    return new Object[] {
      copy, is.clone(), ls.clone(), Arrays.copyOf(ls, 4), Arrays.copyOfRange(is, 1, 3)
    };
  }

  public Object copiesWithoutPendingWrites() {
    return new Object[] {is.clone(), Arrays.copyOf(ls, 2, Object[].class), Arrays.copyOf(cs, 1)};
  }

  public Object overlappingCopies() {
    System.arraycopy(is, 0, is, 1, 4);
    System.arraycopy(bs, 2, bs, 0, 9);
    System.arraycopy(new Object[] {"x", "y"}, 0, ls, 1, 2);
    return is[4];
  }

  public Object fillSortAndSearch() {
    Arrays.fill(js, 4);
    Arrays.sort(is);
    Arrays.sort(ds);
    Arrays.sort(ls, 0, 2, Collections.reverseOrder());
    return Arrays.binarySearch(is, 4)
        + Arrays.toString(js)
        + Arrays.hashCode(is)
        + Arrays.hashCode(bs);
  }

  public Object comparisonsSeePendingWrites() {
    byte[] oldBytes = bs.clone();
    char[] oldChars = cs.clone();
    long[] oldLongs = js.clone();
    boolean before = Arrays.equals(oldBytes, bs);
    bs[11] = 0;
    cs[6] = 'z';
    js[2] = 0;
    return ""
        + before
        + Arrays.equals(oldBytes, bs)
        + Arrays.equals(oldChars, cs)
        + Arrays.equals(oldLongs, js)
        + Arrays.equals(fs, fs.clone())
        + Arrays.deepEquals(grid, grid.clone());
  }

  public Object cloneHoldsPendingWrites() throws Exception {
    cell.value = 8;
    cell.weight = 0.5;
    cell.next = "n";
    Cell copy = cell.copy();
    copy.value++;
    return copy;
  }

  public Object reflectiveArrays() {
    is[0] = 42;
    Array.set(ls, 2, "set");
    Array.setInt(js, 0, 6);
    Array.setBoolean(zs, 1, true);
    Object made = Array.newInstance(int.class, 2, 2);
    ((int[][]) made)[1][1] = Array.getInt(is, 0);
    return new Object[] {made, Array.get(ls, 2), Array.getDouble(js, 0), Array.getLength(is)};
  }

  public Object failsToReadFromNull() {
    i++;
    return none.value;
  }

  public Object failsToWriteToNull() {
    return none.next = this;
  }

  public Object failsOnNullArray() {
    return noInts[0];
  }

  public Object failsToStoreInNullArray() {
    return noInts[0] = 1;
  }

  public Object failsOnLengthOfNull() {
    return noInts.length;
  }

  public Object failsPastTheEnd() {
    is[0] = 0;
    return is[5];
  }

  public Object failsBeforeTheStart() {
    return ls[-1] = "";
  }

  public Object failsToStoreAnotherType() {
    Object[] objects = ls;
    return objects[0] = 1;
  }

  public Object failsOnNegativeSize() {
    return new int[2][-i];
  }

  public Object failsToCast() {
    return (Integer) vl;
  }

  public Object failsToDivide() {
    return i / (i - 7);
  }

  public Object failsToCopyPastTheEnd() {
    System.arraycopy(is, 3, is, 0, 3);
    return null;
  }

  public Object failsToCopyAnotherKind() {
    System.arraycopy(is, 0, js, 0, 1);
    return null;
  }

  public Object failsToCopyFromNull() {
    System.arraycopy(noInts, 0, is, 0, 0);
    return null;
  }

  public Object failsToCloneWhatIsNotCloneable() throws Exception {
    return clone();
  }

  public Object copyStopsAtTheFirstMisfit() {
    try {
      System.arraycopy(new Object[] {"fits", 2, "never"}, 0, ls, 0, 3);
      return "copied";
    } catch (ArrayStoreException e) {
      return e.getMessage();
    }
  }
}
