/**
 * The benchmarks of Scherer and Scott's "Randomization in STM Contention Management", written as
 * DSTM programs: each object is opened for reading or for writing. May use {@code bench} and {@code
 * core}.
 */
package dev.tacit.bench.paper;
