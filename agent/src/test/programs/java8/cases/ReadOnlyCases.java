package cases;

import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.*;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** These write only what they make, so a snapshot must run each, and show it the past. */
public class ReadOnlyCases {
  boolean z = true;
  byte b = -3;
  char c = '\uffee';
  short s = -300;
  int i = 7;
  long j = 1L << 40;
  float f = 1.5f;
  double d = -0.0;
  String l = "text";
  volatile long vj = 9;
  volatile Object vl = "old";
  final boolean[] zs = {true, false, true};
  final byte[] bs = {-1, 66, 67, 68, 69, 70, 71, 72, 73};
  final char[] cs = {'a', '\uffff', 'c'};
  final short[] ss = {-1, 2, 3};
  final int[] is = new int[300];
  final long[] js = {-1, 2, 3};
  final float[] fs = {Float.NaN, 2, 3};
  final double[] ds = {1e300, -0.0, 3};
  final String[] ls = {"b", "a", "c"};
  final int[][] grid = {{1, 2}, {3, 4}};
  final MemoryCases.Cell cell = new MemoryCases.Cell();
  final List<String> list = new ArrayList<>(Arrays.asList("x", "y", "z"));
  final Map<String, Integer> map = new HashMap<>();

  public ReadOnlyCases() {
    Arrays.setAll(is, index -> index + 1);
    map.put("one", 1);
    map.put("two", 2);
  }

  public Object fieldsOfEveryType() {
    return new Object[] {z, b, c, s, i, j, f, d, l, vj, vl};
  }

  public Object elementsOfEveryType() {
    return new Object[] {
      zs[0], bs[0], cs[1], ss[0], is[299], js[0], fs[0], ds[1], ls[1], grid[1][0]
    };
  }

  public Object countedLoops() {
    long[] sums = new long[is.length];
    for (int index = 1; index < is.length; index++) {
      sums[index] = sums[index - 1] + is[index] * i;
    }
    return sums;
  }

  public Object clones() throws CloneNotSupportedException {
    return new Object[] {cell.copy(), zs.clone(), is.clone(), ds.clone(), ls.clone()};
  }

  public Object copies() {
    Object[] into = new Object[4];
    System.arraycopy(ls, 0, into, 1, 3);
    return new Object[] {into, Arrays.copyOf(js, 5), Arrays.copyOfRange(is, 60, 200)};
  }

  public Object comparisonsAndHashes() {
    return new Object[] {
      Arrays.equals(bs, new byte[bs.length]),
      Arrays.hashCode(is),
      Arrays.deepHashCode(grid),
      Arrays.binarySearch(is, 77)
    };
  }

  public Object text() {
    return new String(cs) + new StringBuilder().append(cs, 1, 2) + String.format("%s %d", cell, i);
  }

  public Object bytesAsWiderWords() {
    return ByteBuffer.wrap(bs).getLong(1);
  }

  public Object reflection() throws ReflectiveOperationException {
    return new Object[] {ReadOnlyCases.class.getDeclaredField("j").get(this), Array.get(ss, 0)};
  }

  public Object collectionsAndTheirViews() {
    return new Object[] {
      new TreeMap<>(map), map.values().contains(2), list.toArray(), list.subList(1, 3).toString()
    };
  }

  public Object streams() {
    return Arrays.stream(ls).sorted().collect(Collectors.joining(l)) + Arrays.stream(is).sum();
  }

  public Object failsOnAnIndexThatItRead() {
    return js[i];
  }
}
