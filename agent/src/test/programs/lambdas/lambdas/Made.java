package lambdas;

/** What a reference to a constructor makes. */
public class Made {
  final Object value;

  Made(Object first, Object value) {
    this.value = Host.logOf(first).add(value);
  }
}
