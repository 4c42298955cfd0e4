package dev.tacit.stm.internal.logs;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class FreshObjectsTest {
  private final FreshObjects fresh = new FreshObjects();

  @Test
  void knowsEveryBirthExactly() {
    List<Object> objects = new ArrayList<>();
    for (int birth = 0; birth < 5_000; birth++) {
      objects.add(new Object());
      fresh.add(objects.get(birth));
      assertThat(fresh.birthOf(objects.get(birth / 2))).isEqualTo(birth / 2);
      assertThat(fresh.birthOf(new Object())).isEqualTo(FreshObjects.SHARED);
      assertThat(fresh.glanceAt(this)).isEqualTo(FreshObjects.SHARED);
    }
    fresh.clear();
    fresh.add(new Object());
    assertThat(objects).allMatch(old -> fresh.birthOf(old) == FreshObjects.SHARED);
  }

  @Test
  void oldGarbageIsCollected() {
    Object garbage = new Object();
    WeakReference<Object> reference = new WeakReference<>(garbage);
    fresh.add(garbage);
    garbage = null;
    while (!fresh.add(new Object())) {
      assertThat(fresh.nextBirth()).isLessThan(1 << 22);
    }
    System.gc();
    assertThat(reference.get()).isNull();
  }
}
