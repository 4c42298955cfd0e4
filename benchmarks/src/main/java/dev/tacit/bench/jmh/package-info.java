/**
 * The JMH benchmarks, and a way to run a cell without JMH. May use {@code bench} and {@code
 * catalog}.
 */
package dev.tacit.bench.jmh;
