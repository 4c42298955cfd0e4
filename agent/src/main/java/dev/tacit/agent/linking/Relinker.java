package dev.tacit.agent.linking;

import java.util.function.Consumer;

/** Has the twins of a class made anew. It is no lambda, since those slow the start. */
public final class Relinker implements Consumer<Class<?>> {
  @Override
  public void accept(Class<?> type) {
    Targets.forget(type);
  }
}
