/**
 * What all benchmarks share: the two kinds of workload, and who competes on them. Uses no other
 * package of the benchmarks.
 */
package dev.tacit.bench;
