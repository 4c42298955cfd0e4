/** Workloads that each isolate one cost. */
package dev.tacit.bench.costs;
