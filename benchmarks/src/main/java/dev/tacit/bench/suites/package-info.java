/**
 * What is measured: each suite's figures and targets. May use all packages of the benchmarks but
 * {@code plan}.
 */
package dev.tacit.bench.suites;
