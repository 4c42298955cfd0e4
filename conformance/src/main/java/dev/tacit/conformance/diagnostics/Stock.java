package dev.tacit.conformance.diagnostics;

/** What the transactions of a {@link Shop} fight over. */
final class Stock {
  long count;
}
