/** What all benchmarks share: the two kinds of workload, and who competes on them. */
package dev.tacit.bench;
