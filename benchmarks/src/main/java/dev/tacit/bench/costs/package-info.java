/** Workloads that each isolate one cost. May use {@code bench}. */
package dev.tacit.bench.costs;
