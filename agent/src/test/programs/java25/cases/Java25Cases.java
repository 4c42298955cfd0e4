package cases;

import java.util.ArrayList;
import java.util.List;

import java.util.*;
import java.util.stream.Gatherers;

public class Java25Cases {
  final List<Integer> list = new ArrayList<>(List.of(1, 2, 3));

  abstract static class Early {
    final String seen = toString();
  }

  static class Late extends Early {
    int size;
    final String name;

    Late(List<Integer> list) {
      list.add(4);
      size = list.size();
      name = "late";
      super();
    }

    @Override
    public String toString() {
      return name + size;
    }
  }

  public Object statementsBeforeSuper() {
    return new Late(list).seen;
  }

  static final ScopedValue<String> USER = ScopedValue.newInstance();

  public Object readsAScopedValue() {
    try {
      return USER.orElseThrow(() -> new IllegalStateException(list.add(4) + USER.orElse("nobody")));
    } catch (IllegalStateException unbound) {
      return USER.isBound() + unbound.getMessage();
    }
  }

  public Object failsOnAnUnboundScopedValue() {
    return USER.get();
  }

  public Object gatherers() {
    list.removeIf(_ -> list.isEmpty());
    return list.stream().gather(Gatherers.windowSliding(2)).toList();
  }
}
