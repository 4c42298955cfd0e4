package dev.tacit.deployments.collections;

import java.util.stream.Stream;

/** Checks collections of Guava and fastutil, and prints the name of each that passes. */
public final class LibraryCollections {
  private LibraryCollections() {}

  /** Takes a seed. */
  public static void main(String[] args) {
    long seed = Long.parseLong(args[0]);
    Stream.concat(GuavaSubjects.all(), FastutilSubjects.all())
        .forEach(
            subject -> {
              subject.checkAlone(seed);
              subject.checkContended(seed);
              System.out.println(subject.name());
            });
  }
}
